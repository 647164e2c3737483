// What `fit` and `predict` share: the flags that say how to read a table.
import { type Command, Option } from "commander";
import { formatColumns } from "../fit/data/check.ts";
import { loadStudy } from "../fit/data/load.ts";
import type { StudyOptions } from "../fit/data/read.ts";
import { CULTURES, type Study } from "../fit/data/study.ts";
import { DECIMAL_MARKS, SCALES } from "../input/table/options.ts";
import { collect } from "./options.ts";
import { printNote } from "./terminal.ts";
import { type WorkFlags, withWorkOptions } from "./work-options.ts";

export interface StudyFlags extends StudyOptions, WorkFlags {}

export const withStudyOptions = (command: Command, tables: string): Command =>
  withWorkOptions(command)
    .optionsGroup(tables)
    .option("--time <column>", "the column of times")
    .option("--value <column>", "the column of counts or fractions; may be repeated", collect)
    .option("--concentration <column>", "the column of levels, DRUG=COLUMN for each of several, or one level", collect)
    .option("--group <column>", "the column that tells curves apart; may be repeated", collect)
    .option("--drug <name>", "the drug's name, or the column of names")
    .addOption(new Option("--scale <scale>", "what the values are").choices(SCALES))
    .option("--time-unit <unit>", "s, min, h or d")
    .option("--concentration-unit <unit>", "of levels that are bare numbers, such as ng/ml or xMIC")
    .option("--where <column=value>", "keep only these rows; may be repeated", collect)
    .option("--sheet <name>", "the workbook's sheet or Prism's table, by name or number")
    .option("--lod <limit>", "the detection limit: lower values are censored")
    .option("--censored <column>", "the column that is 1 where a value is below the limit")
    .option("--multiplier <factor>", "factor on the counts, such as 1e6 for a table in millions")
    .option("--mic <level>", "the MIC in mg/l, for levels given as its multiples")
    .option("--dilution <column>", "the column of dilutions: factors, fractions or exponents; may be repeated", collect)
    .option("--plated <volume>", "the volume plated, such as 100ul or 0.1ml, or its column")
    .option("--at <time>", "one exposure time for the whole table, such as 24 or 90min")
    .option("--control <name>", "the label of an untreated curve; may be repeated", collect)
    .option("--measured-levels", "a level that varies within a curve is its dosing")
    .option("--no-measured-levels", "each level is a curve of its own")
    .option("--ignore <column>", "a column that says nothing about the values; may be repeated", collect)
    .addOption(new Option("--decimal <mark>", "the decimal mark, for numbers such as 1.200").choices(DECIMAL_MARKS))
    .addOption(new Option("--culture <state>", "the state of the broth (default: growing)").choices(CULTURES))
    .option("--thickness <length>", "the counts are of a film this thick, such as 200 or 0.2mm");

/** Those that were given. They are the only flags in a group. */
export const tableFlagsIn = (command: Command): string[] =>
  command.options
    .filter((option) => option.helpGroupHeading && command.getOptionValueSource(option.attributeName()) === "cli")
    .map((option) => `--${option.name()}`);

/** Says how it was read. */
export async function readStudy(file: string, flags: StudyOptions): Promise<Study> {
  const study = await loadStudy(file, flags);
  for (const table of study.tables ?? []) console.error(formatColumns(table));
  study.notes.forEach(printNote);
  return study;
}
