// A sweep's folder, and whose it is. records/sweep.json states the format and the sweep, and the journals lie beside it.
import { createHash, randomBytes } from "node:crypto";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readBytes } from "../../input/files.ts";
import { VERSION } from "../../model/version.ts";
import { makeFolder, type OutputFile, writeFiles } from "../../output/files.ts";
import { isMapping } from "../../scenario/builders.ts";
import { firstDifference } from "../../scenario/compare.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { LIMITS } from "../../scenario/limits.ts";
import type { Plan } from "../plan/plan.ts";

const FORMAT = 1;
const RECORDS = "records";
const MANIFEST = `${RECORDS}/sweep.json`;
const MERGED_FILES = ["results.csv", "summary.csv", "report.html"];
const ADVICE = "Choose another --out, or add --force to replace what is there.";

/** Where one sweep's journals are, and the digest of the sweep, which their names and checksums carry. */
export interface Store {
  readonly folder: string;
  readonly id: string;
}

/** The sweep as written, without defaults, so that a release which adds a scenario key still knows it. */
function identityOf({ design: { file }, scenarios }: Plan): object {
  return {
    scenario: file.scenario,
    files: Object.fromEntries(scenarios.digests),
    variants: Object.fromEntries(file.variants.map(({ name, settings }) => [name, Object.fromEntries(settings)])),
    grid: Object.fromEntries(file.grid),
    sample: { runs: file.samplePoints, ranges: Object.fromEntries(file.ranges) },
    replicates: file.replicates,
    order: [...file.variants.map(({ name }) => name), ...[...file.grid, ...file.ranges].map(([path]) => path)],
  };
}

function digest(identity: unknown): string {
  const sortKeys = (_: string, value: unknown): unknown =>
    isMapping(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return createHash("sha256").update(JSON.stringify(identity, sortKeys)).digest("hex").slice(0, 16);
}

function readManifest(path: string): unknown {
  const text = new TextDecoder().decode(readBytes(path, 16 * LIMITS.scenarioBytes));
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Why the folder with this manifest is not this sweep's; undefined if it is. */
function objection(manifest: unknown, identity: object): string | undefined {
  const { format, sweep } = isMapping(manifest) ? manifest : {};
  if (typeof format === "number" && format > FORMAT)
    return `was written by a later release, in format ${format}. This one reads format ${FORMAT}`;
  if (format !== FORMAT || !isMapping(sweep)) return `its ${MANIFEST} is damaged`;
  if (digest(sweep) === digest(identity)) return undefined;
  const { path = "", one, other } = firstDifference(sweep, JSON.parse(JSON.stringify(identity))) ?? {};
  if (one && other && path.startsWith("files.")) return `belongs to another sweep: ${path.slice(6)} has changed`;
  return `belongs to another sweep: ${path} is ${quote(one)} there and ${quote(other)} here`;
}

/** A name that no other process has, on this machine or another. Later ones sort later. */
export const uniqueName = (): string => `${Date.now().toString(36)}-${randomBytes(6).toString("hex")}`;

/** Writes files whole, though other shards may be writing the same ones. */
export function writeShared(folder: string, files: Iterable<OutputFile>): void {
  writeFiles(folder, files, { durable: true, writer: `${uniqueName()}.` });
}

/** Removes what another sweep left. This sweep's journals stay, since its other shards may have begun. */
function clear(folder: string, store: Store): void {
  for (const name of MERGED_FILES) rmSync(join(folder, name), { force: true });
  for (const name of existsSync(store.folder) ? readdirSync(store.folder) : []) {
    if (/^[\da-f]{16}-.*\.journal$/.test(name) && !name.startsWith(store.id))
      rmSync(join(store.folder, name), { force: true });
  }
}

/** Opens this sweep's folder, or makes it. One that holds anything else is refused, unless `force` is set. */
export function claimFolder(folder: string, plan: Plan, force = false): Store {
  const identity = identityOf(plan);
  const store = { folder: join(folder, RECORDS), id: digest(identity) };
  makeFolder(folder);
  // Results are looked for first: if another shard has just written them, it wrote the manifest before.
  const taken = MERGED_FILES.find((name) => existsSync(join(folder, name)));
  let reason = taken && `holds other results (${taken})`;
  if (existsSync(join(folder, MANIFEST))) {
    reason = objection(readManifest(join(folder, MANIFEST)), identity);
    if (reason === undefined) return store;
  }
  if (reason !== undefined) {
    if (!force) throw new InputError(`${folder}: ${reason}. ${ADVICE}`);
    clear(folder, store);
  }
  writeShared(folder, [[MANIFEST, `${JSON.stringify({ format: FORMAT, release: VERSION, sweep: identity })}\n`]]);
  return store;
}
