// How a table is to be read, as a plain value. The files beside this one propose it from the flags, the headers and the
// cells, in that order of weight; samples.ts, curves.ts and values.ts apply it, and guess nothing.
import type { DilutionForm } from "../cells/dilutions.ts";
import type { Dose } from "../cells/levels.ts";
import type { Moment } from "../cells/times.ts";
import type { Column, Table } from "../layout/columns.ts";
import type { Scale } from "../options.ts";

export type Role =
  | "time"
  | "value"
  | "level"
  | "treatment"
  | "drug"
  | "mic"
  | "dilution"
  | "plated"
  | "limit"
  | "censored"
  | "units"
  | "event"
  | "kind"
  | "summary"
  | "sterile"
  | "hidden"
  | "ignored";

/** By a column's index. A column without a role may tell curves apart, or else is unused. */
export type Roles = (Role | undefined)[];

/** A column of values, with what its header and its neighbours say of them. */
export interface Series {
  readonly column: Column;
  /** Its header, or the one before it if it has none. */
  readonly name: string;
  /** The curve's name, where each column is a curve. */
  readonly label?: string;
  /** Where no column holds the times. */
  readonly moment?: Moment;
  /** What the header adds to the row's doses. */
  readonly doses?: readonly Dose[];
  /** The column is untreated, whatever the level in its row. */
  readonly isControl?: boolean;
  /** Its own column of levels, where each arm has one. */
  readonly level?: Column;
  /** As in "CFU (×10^6)". */
  readonly multiplier: number;
  /** A factor, or its column. */
  readonly dilution?: number | Column;
  /** ml, or their column. */
  readonly plated?: number | Column;
}

export interface LevelColumn {
  readonly column: Column;
  readonly drug?: string;
  readonly units?: Column;
}

/** The columns in which a word can make a row a control. */
export interface LabelColumns {
  readonly all: readonly Column[];
  /** Those in which even a number or a solvent is a label. */
  readonly ofGroups: readonly Column[];
  /** Those that name the other rows' drugs. A control's level is then only that of the curve which it matches. */
  readonly ofDrugs: readonly Column[];
  /** Those in which "blank" is a well without bacteria. */
  readonly ofWells: readonly Column[];
}

/** Where everything stands. */
export interface Layout {
  readonly roles: Roles;
  readonly series: readonly Series[];
  readonly levels: readonly LevelColumn[];
  readonly labels: LabelColumns;
  /** mg/l for the whole table. */
  readonly fixedLevel?: number;
  readonly timeUnits?: Column;
  readonly dilutionForm: DilutionForm;
}

/** What the numbers mean. */
export interface Meaning {
  /** Hours in the unit of a time that has none of its own. */
  readonly timeUnit: number;
  readonly scale: Scale;
  /** Logs are of a fall: 3 is a survival of 0.001. */
  readonly falls: boolean;
  /** Fractions are of 100. */
  readonly percent: boolean;
  /** Among logs, 0 is how a plate without colonies is written. */
  readonly zeroIsNone: boolean;
}

/** Where values are too low to be seen. */
export interface Detection {
  /** For the whole table, as a count or a surviving share. */
  readonly limit?: number;
  /** What a column of limits holds, unless that is as the values are. */
  readonly rowLimits?: { readonly scale: "cfu" | "log10" | "ln"; readonly multiplier: number };
}

/** Which samples make one curve. */
export interface Grouping {
  readonly groups: readonly Column[];
  /** The groups, by `groupKey`, whose levels were measured over time. In the others each level is a curve. */
  readonly measured: readonly string[];
}

export type Mapping = Layout & Meaning & Detection & Grouping;

/** The columns with this role; without one, those that are still free. */
export const having = ({ columns }: Table, roles: Roles, role?: Role): Column[] =>
  columns.filter(({ index }) => roles[index] === role);

export function assign(roles: Roles, role: Role, columns: readonly (Column | undefined)[]): void {
  for (const column of columns) if (column) roles[column.index] = role;
}
