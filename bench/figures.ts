import { median } from "simple-statistics";

/** One measured number. */
export interface Figure {
  readonly name: string;
  /** The median, where there were repeats. */
  readonly value: number;
  readonly unit: string;
  /** The least and the largest of the repeats. */
  readonly spread?: readonly [number, number];
  /** What the project aims for, in words. */
  readonly target?: string;
}

/** A part of the benchmark: a file in bench/ that exports this as `measure`. It runs from the project's root. */
export type Measure = () => Promise<Figure[]>;

export const figure = (name: string, repeats: readonly number[], unit: string, target?: string): Figure => ({
  name,
  value: median([...repeats]),
  unit,
  ...(repeats.length > 1 && { spread: [Math.min(...repeats), Math.max(...repeats)] as const }),
  ...(target !== undefined && { target }),
});
