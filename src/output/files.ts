// Writing results so that a crash or a full disk never leaves half a file, or loses an earlier one.
import {
  closeSync,
  existsSync,
  fsync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writev,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError } from "../scenario/errors.ts";

/** A file's path within its folder, and its content, whole or in parts. */
export type OutputFile = readonly [name: string, content: string | Uint8Array | readonly (string | Uint8Array)[]];

/** A file could not be written. The command exits with 1. */
export class OutputError extends Error {
  override name = "OutputError";
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is over the size that this system allows",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOTDIR: "a part of the path is a file",
  EEXIST: "a part of the path is a file",
  EISDIR: "it is a folder",
};

export function cannotWrite(path: string, error: unknown): OutputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new OutputError(`Cannot write ${path}: ${CAUSES[code] ?? message}. What was written before is whole.`);
}

/** What opening or flushing a folder gives where that cannot be done, as on Windows and some network file systems. */
const CANNOT_FLUSH = ["EACCES", "EBADF", "EINVAL", "EISDIR", "ENOTSUP", "EPERM"];

/** A new name outlasts a power cut only once its folder is flushed. */
export function flushFolder(folder: string): void {
  let handle: number | undefined;
  try {
    handle = openSync(folder, "r");
    fsyncSync(handle);
  } catch (error) {
    if (!CANNOT_FLUSH.includes((error as NodeJS.ErrnoException).code ?? "")) throw cannotWrite(folder, error);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}

/** Makes a folder for results, so that a bad `--out` is refused before the work and not after it. */
export function makeFolder(folder: string): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError(`${folder}: is a file, but a folder is needed for the results.`);
  const parents: string[] = [];
  for (let made = resolve(folder); !existsSync(made) && made !== dirname(made); made = dirname(made))
    parents.push(dirname(made));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  parents.forEach(flushFolder);
}

/** Refuses to go on if any of these files exists, unless the user has said `--force`. */
export function checkNotThere(paths: readonly string[], force: boolean | undefined): void {
  const taken = force ? undefined : paths.find((path) => existsSync(path));
  if (taken !== undefined)
    throw new InputError(`${taken}: is there already. Choose another --out, or add --force to replace it.`);
}

/** Files under draft names, which get their own only when all are whole. */
class Drafts {
  private readonly names: string[] = [];
  private readonly folder: string;
  private readonly ending: string;

  constructor(folder: string, writer = "") {
    this.folder = folder;
    this.ending = `.${writer}partial`;
  }

  /** Gives the descriptor of a new draft. */
  open(name: string): number {
    const path = join(this.folder, name + this.ending);
    this.names.push(name);
    mkdirSync(dirname(path), { recursive: true });
    return openSync(path, "w");
  }

  publish(durable: boolean): string[] {
    const paths = this.names.map((name) => join(this.folder, name));
    for (const path of paths) attempt(path, () => renameSync(path + this.ending, path));
    if (durable) new Set([...paths.map((path) => dirname(path)), join(this.folder)]).forEach(flushFolder);
    return this.names;
  }

  discard(): void {
    for (const name of this.names) {
      const draft = join(this.folder, name + this.ending);
      if (existsSync(draft)) rmSync(draft, { force: true });
    }
  }
}

function attempt(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

const partsOf = (content: OutputFile[1]): Uint8Array[] =>
  [content].flat().map((part) => (typeof part === "string" ? Buffer.from(part) : part));

function writeDraft(file: number, content: OutputFile[1], durable: boolean): void {
  try {
    for (const part of partsOf(content)) writeFileSync(file, part);
    if (durable) fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

export interface WriteOptions {
  /** Flush the files and their folders to the disk, for what must outlast a power cut. */
  readonly durable?: boolean;
  /** Set where other processes may write the same files at once, so that each has its own drafts. */
  readonly writer?: string;
}

/** Writes all the files under draft names, and only then gives them their own, in order. */
export function writeFiles(
  folder: string,
  files: Iterable<OutputFile>,
  { durable = false, writer }: WriteOptions = {},
): string[] {
  const drafts = new Drafts(folder, writer);
  try {
    for (const [name, content] of files)
      attempt(join(folder, name), () => writeDraft(drafts.open(name), content, durable));
    return drafts.publish(durable);
  } catch (error) {
    drafts.discard();
    throw error;
  }
}

const lengthOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, { length }) => sum + length, 0);

async function writeDraftInBackground(drafts: Drafts, name: string, parts: Uint8Array[]): Promise<void> {
  const file = drafts.open(name);
  try {
    const { bytesWritten } = await promisify(writev)(file, parts);
    // A write that stops short gives no reason. The next one does, or goes through.
    if (bytesWritten < lengthOf(parts)) writeFileSync(file, Buffer.concat(parts).subarray(bytesWritten));
    await promisify(fsync)(file);
  } finally {
    closeSync(file);
  }
}

/** What may be on its way to the disk at once. */
const MOST_UNDER_WAY = { files: 32, bytes: 2 ** 25 };

/** `writeFiles`, durable, for files that take time to make: Node's threads write and flush each while the next is made. */
export async function writeFilesInBackground(folder: string, files: Iterable<OutputFile>): Promise<string[]> {
  const drafts = new Drafts(folder);
  const writes: Promise<void>[] = [];
  let bytes = 0;
  let failure: OutputError | undefined;
  try {
    for (const [name, content] of files) {
      const parts = partsOf(content);
      const write = writeDraftInBackground(drafts, name, parts).catch((error) => {
        failure ??= cannotWrite(join(folder, name), error);
      });
      bytes += lengthOf(parts);
      if (writes.push(write) >= MOST_UNDER_WAY.files || bytes >= MOST_UNDER_WAY.bytes) {
        await Promise.all(writes.splice(0));
        bytes = 0;
      }
      // A turn of the event loop, in which the writes that have ended start their flushes.
      await new Promise(setImmediate);
      if (failure) break;
    }
    await Promise.all(writes);
    if (failure) throw failure;
    return drafts.publish(true);
  } catch (error) {
    await Promise.all(writes);
    drafts.discard();
    throw error;
  }
}
