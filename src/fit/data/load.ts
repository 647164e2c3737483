// A study from a table, or from a study file that lists tables with their dosing.

import { dirname, extname, parse } from "node:path";
import * as z from "zod/mini";
import { locate, readBytes, readDocument } from "../../input/files.ts";
import { ScenarioFiles } from "../../input/scenario-file.ts";
import { checkTableOptions, isFraction, TABLE_KEYS, type TableOptions } from "../../input/table/options.ts";
import { firstVersion, isMapping, label, list, optional, readWith, section, text } from "../../scenario/builders.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { InputError, withPlace } from "../../scenario/errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import { findPreset } from "../../scenario/presets.ts";
import type { regimenSchema } from "../../scenario/schema.ts";
import {
  drugName,
  finishStudy,
  MOST_CURVES,
  micsOf,
  readingOf,
  readTable,
  SETTING_KEYS,
  type StudyOptions,
  settingIn,
  settingOf,
  studyOfTable,
  type TableFile,
  tableDosing,
} from "./read.ts";
import { type Dosing, type KillCurve, lastTime, peakOf, type Setting, type Study } from "./study.ts";

const entrySchema = section(
  {
    file: text("The table"),
    name: optional(label(200, "The curve's name")),
    dosing: optional(
      z.record(z.string(), z.unknown(), { error: "expected drug names as keys, each with its dosing." }),
    ),
    ...TABLE_KEYS,
    ...SETTING_KEYS,
  },
  "A table",
);

const studySchema = section(
  {
    version: optional(firstVersion()),
    name: optional(label(200, "A title")),
    curves: list(entrySchema, MOST_CURVES, "The tables"),
    ...TABLE_KEYS,
    ...SETTING_KEYS,
  },
  "A study",
);

const REGIMEN_KEYS: Record<keyof z.output<typeof regimenSchema>, true> = {
  ...{ constant: true, from: true, until: true, table: true, column: true },
  ...{ peak: true, every: true, halfLife: true, infusion: true, doses: true },
};

/** A curve's dosing by drug. A regimen that stands alone, such as `{ constant: 4 }`, is that of the curve's `drug`. */
function byDrug(dosing: Record<string, unknown>, drug: string | undefined): Record<string, unknown> {
  const isRegimenKey = (key: string): boolean => Object.hasOwn(REGIMEN_KEYS, key);
  const key = Object.keys(dosing).find(isRegimenKey);
  if (key === undefined) return dosing;
  if (drug !== undefined && Object.keys(dosing).every(isRegimenKey)) return { [drug]: dosing };
  throw new InputError(
    `dosing: "${key}" belongs under a drug's name, as in dosing: { tobramycin: { ${key}: … } }.${drug === undefined ? ' Or give "drug" beside it.' : ""}`,
  );
}

const lacksLevel = (regimen: unknown): boolean =>
  regimen === null || (isMapping(regimen) && (regimen.constant ?? regimen.peak ?? regimen.table ?? null) === null);

/** Checks a curve's dosing as a scenario's is checked, and reads the tables that it names. */
async function readDosing(
  given: Record<string, unknown>,
  mic: number | undefined,
  hours: number,
  files: ScenarioFiles,
  folder: string,
): Promise<Dosing> {
  const entries = [];
  const names = Object.keys(given).map(drugName);
  for (const [at, [name, regimen]] of Object.entries(given).entries()) {
    if (names.indexOf(names[at]) < at) throw new InputError(`dosing.${name}: is given twice.`);
    // A scenario would take the preset's level, but a measured curve has no default.
    if ([regimen].flat().some(lacksLevel))
      throw new InputError(`dosing.${name}: has no level. Give "constant", "peak" or "table", or leave the drug out.`);
    const dosing = typeof regimen === "object" ? regimen : { constant: regimen };
    const resolve = async (referenceConcentration: number): Promise<Dosing[string]> => {
      const drug = { name, target: "all", toxicity: 0, referenceConcentration, dosing };
      return (await files.resolve({ drugs: [drug] }, folder)).drugs[0].dosing;
    };
    const reference = mic ?? findPreset(name)?.referenceConcentration;
    const resolved = await resolve(reference ?? 1).catch((error: Error) => {
      error.message = error.message.replaceAll(/drugs\.0(\.dosing)?/g, `dosing.${name}`);
      throw error;
    });
    if (reference === undefined && firstDifference({ resolved }, { resolved: await resolve(0.5) }))
      throw new InputError(`dosing.${name}: needs its level in mg/l, or "mic" beside it for a multiple such as 4x.`);
    if (peakOf(resolved, hours) > 0) entries.push([names[at], resolved]);
  }
  return Object.fromEntries(entries);
}

async function readStudyFile(path: string, flags: TableOptions, setting: Setting): Promise<Study> {
  const notes: string[] = [];
  const document = readDocument(path, (note) => notes.push(note));
  const {
    name = parse(path).name,
    curves: entries,
    ...shared
  } = withPlace(path, () => readWith(studySchema, document));
  if (entries.length === 0) throw new InputError(`${path}: curves: is empty.`);
  const files = new ScenarioFiles((note) => notes.push(note));
  const curves: KillCurve[] = [];
  const tables: TableFile[] = [];
  const mics: Record<string, number>[] = [];
  for (const [index, entry] of entries.entries()) {
    await withPlace(`${path}: curves.${index}`, async () => {
      const options = { ...checkTableOptions(shared), ...flags, ...checkTableOptions(entry) };
      const file = locate(dirname(path), entry.file);
      const table = readTable(file, readBytes(file, LIMITS.tableBytes), options);
      tables.push(table);
      if (isFraction(table.scale) !== isFraction(tables[0].scale))
        throw new InputError(
          `holds ${table.scale} values, but the first table holds ${tables[0].scale}. Fit counts and fractions apart.`,
        );
      const dosing =
        entry.dosing &&
        (await readDosing(
          byDrug(entry.dosing, options.drug),
          options.mic,
          lastTime(table.curves),
          files,
          dirname(path),
        ));
      if (dosing && new Set(table.curves.map(({ doses }) => JSON.stringify(doses))).size > 1)
        throw new InputError(
          'has one "dosing", but its table holds several concentrations. Pick one with "where" or "value", or leave "dosing" out.',
        );
      const title = entry.name ?? parse(entry.file).name;
      for (const curve of table.curves)
        curves.push({
          name: table.curves.length > 1 ? `${title} / ${curve.group}` : title,
          dosing: dosing ?? tableDosing(curve),
          // No column has this name. A file that holds a whole experiment is taken as one.
          labels: { ...curve.labels, "": title },
          ...settingOf(entry, setting, shared),
          points: curve.points,
        });
      mics.push(micsOf(curves.slice(-table.curves.length), options.mic));
    });
  }
  const reading = readingOf(tables);
  return { name, curves, mics: Object.assign({}, ...mics), ...reading, notes: [...new Set(notes), ...reading.notes] };
}

/** Reads a table (CSV, TSV, text, XLSX, PZFX) or a study file (YAML, JSON). `options` settle what the headers do not tell. */
export async function loadStudy(path: string, options: StudyOptions = {}): Promise<Study> {
  if (!/^\.(ya?ml|json)$/i.test(extname(path)))
    return studyOfTable(path, readBytes(path, LIMITS.tableBytes), options, parse(path).name);
  return finishStudy(path, await readStudyFile(path, checkTableOptions(options), settingIn(options)));
}
