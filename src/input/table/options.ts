// What a user can say about a table of kill curves, by flag or in a study file.
import * as z from "zod/mini";
import { choice, flag, label, optional, quantity, reading, readWith, section } from "../../scenario/builders.ts";

export const SCALES = ["cfu", "log10", "ln", "survival", "dead-fraction", "log-reduction"] as const;
export type Scale = (typeof SCALES)[number];

export const isFraction = (scale: Scale): boolean => scale === "survival" || scale === "dead-fraction";

export const DECIMAL_MARKS = ["point", "comma"] as const;

/** A column is given by its name, or by its place counted from 1. */
export interface TableOptions {
  time?: string;
  /** Several columns are replicates, or the curves of a wide table. */
  value?: string | string[];
  /** A column, `DRUG=COLUMN` for each of several drugs, or one level for the whole table. */
  concentration?: string | string[];
  group?: string | string[];
  /** The drug's name, or a column of names. */
  drug?: string;
  /** A column that is 1 where the value is below the detection limit. */
  censored?: string;
  scale?: Scale;
  timeUnit?: string;
  /** Of the levels that are bare numbers, whatever their header says: a mass per volume, or xMIC. */
  concentrationUnit?: string;
  /** `COLUMN=VALUE`. Values for one column are alternatives. */
  where?: string | string[];
  sheet?: string;
  /** The detection limit. As text it is a percentage, such as "1%". */
  lod?: number | string;
  /** Factor on the counts, such as 1e6 for a table in millions. */
  multiplier?: number;
  /** mg/l, for levels given as multiples of the MIC. */
  mic?: number;
  /** The column of dilutions, or one for each column of counts. */
  dilution?: string | string[];
  /** The plated volume, or its column. */
  plated?: string | number;
  /** One exposure time for the whole table. A bare number is in `timeUnit`, or in hours. */
  at?: string | number;
  /** Labels of untreated curves. */
  control?: string | string[];
  /** Whether a level that varies within a curve is its dosing. Without it, the levels tell. */
  measuredLevels?: boolean;
  /** Columns that say nothing about the values. */
  ignore?: string | string[];
  decimal?: (typeof DECIMAL_MARKS)[number];
}

const name = (): ReturnType<typeof label> => label(300, "A name");
const names = z.union([name(), z.array(name())], { error: "expected a name or a list of names." });

const amount = quantity("number", { min: -30, max: 1e30 }, "The detection limit");
/** 1% keeps its sign, since a bare 0.01 is 0.01% in a table of percentages. */
const limit = z.pipe(
  z.unknown(),
  reading((given: unknown) => {
    const number = readWith(amount, given);
    return String(given).includes("%") ? String(given) : number;
  }),
);

export const TABLE_KEYS = {
  time: optional(name()),
  value: optional(names),
  concentration: optional(names),
  group: optional(names),
  drug: optional(label(64, "The drug")),
  censored: optional(name()),
  scale: optional(choice(SCALES, "What the values are")),
  timeUnit: optional(name()),
  concentrationUnit: optional(name()),
  where: optional(names),
  sheet: optional(name()),
  lod: optional(limit),
  multiplier: optional(quantity("number", { min: 1e-30, max: 1e30 }, "Factor on the counts")),
  mic: optional(quantity("concentration", { min: 1e-9, max: 1e7 }, "The MIC")),
  dilution: optional(names),
  plated: optional(name()),
  at: optional(name()),
  control: optional(names),
  measuredLevels: optional(flag("Whether a level that varies within a curve is its dosing")),
  ignore: optional(names),
  decimal: optional(choice(DECIMAL_MARKS, "The decimal mark")),
};

/** The options that are set, checked. */
export function checkTableOptions(options: object): TableOptions {
  const given = Object.entries(options).filter(([key, value]) => key in TABLE_KEYS && value !== undefined);
  return readWith(section(TABLE_KEYS, "How to read a table"), Object.fromEntries(given));
}

export const listOf = (option: string | string[] | undefined): string[] => [option ?? []].flat();
