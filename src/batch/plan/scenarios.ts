// The scenario of each condition. Images and dosing tables are slow to check, so each is checked in full only once.
import { createHash } from "node:crypto";
import { ScenarioFiles } from "../../input/scenario-file.ts";
import { applyOverrides } from "../../scenario/overrides.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Design } from "./design.ts";
import { type Setting, valueAt } from "./paths.ts";

/** Paths whose value may change an image or a table, or a limit that depends on one. */
const BEARS_ON_BULK =
  /^(film(\.(image|cells|shape).*)?|output(\.snapshots.*)?|drugs(\.\d+(\.dosing(\.\d+)?(\.table.*)?)?)?)$/;

interface Bulk {
  readonly path: string;
  readonly content: unknown;
  /** Settings that put something small and valid in its place. */
  readonly standIn: readonly Setting[];
}

function* bulkOf({ film, drugs }: Scenario): Generator<Bulk> {
  if (film.shape === "image") {
    const standIn = Object.entries({ "film.image": { rows: ["#"] }, "film.cells": undefined });
    yield { path: "film.image", content: film.image.rows, standIn };
  }
  for (const [index, { dosing }] of drugs.entries()) {
    for (const [at, regimen] of [dosing].flat().entries()) {
      const path = `drugs.${index}.dosing${Array.isArray(dosing) ? `.${at}` : ""}.table`;
      if ("table" in regimen) yield { path, content: regimen.table, standIn: [[path, regimen.table.slice(0, 2)]] };
    }
  }
}

export class Scenarios {
  /** By name as written, a digest of what was read from each file so far. */
  readonly digests = new Map<string, string>();
  private readonly design: Design;
  private readonly files: ScenarioFiles;
  private readonly standIns = new Map<string, Setting[]>();

  constructor(design: Design, onNote?: (note: string) => void) {
    this.design = design;
    this.files = new ScenarioFiles(onNote);
  }

  full(condition: number): Promise<Scenario> {
    return this.files.resolve(this.design.document(condition), this.design.file.folder);
  }

  /** As `full`, with the same checks, but its image and tables may be stand-ins: it is not for running. */
  async outline(condition: number): Promise<Scenario> {
    const { design } = this;
    const document = design.document(condition);
    const bearing = design.pointSettings(condition).filter(([path]) => BEARS_ON_BULK.test(path));
    const key = JSON.stringify([design.variantOf(condition).name, bearing]);
    const known = this.standIns.get(key);
    if (known) return this.files.resolve(applyOverrides(document, known), design.file.folder);
    const scenario = await this.full(condition);
    const bulk = [...bulkOf(scenario)];
    for (const { path, content } of bulk) {
      const name = valueAt(document, path);
      if (typeof name === "string")
        this.digests.set(name, createHash("sha256").update(JSON.stringify(content)).digest("hex"));
    }
    this.standIns.set(
      key,
      bulk.flatMap(({ standIn }) => standIn),
    );
    return scenario;
  }
}
