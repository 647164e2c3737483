// A drug that the film holds at equilibrium. Levels are in mg/l.
import type { Drug } from "../../scenario/types.ts";

export type Binding = NonNullable<Drug["binding"]>;

export const boundAt = ({ capacity, halfMax }: Binding, free: number): number => (capacity * free) / (free + halfMax);

/** The root C of C + capacity C/(C + halfMax) = total, in whichever form does not cancel. */
export function freeOf({ capacity, halfMax }: Binding, total: number): number {
  const spare = capacity + halfMax - total;
  const root = Math.sqrt(spare * spare + 4 * halfMax * total);
  return spare > 0 ? (2 * halfMax * total) / (spare + root) : (root - spare) / 2;
}
