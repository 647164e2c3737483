// Finished runs. Each process appends to a journal of its own, so shards need no locks, on any file system.
// A record is one line, `CHECKSUM RUN ok|failed JSON`. One that is cut short or altered fails its checksum, and is redone.
import { createHash } from "node:crypto";
import { closeSync, createReadStream, fsyncSync, openSync, readdirSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cannotWrite, OutputError } from "../../output/files.ts";
import { type Store, uniqueName } from "./folder.ts";
import { type Outcome, succeeded } from "./outcome.ts";

const CHECKSUM_LENGTH = 16;
const NEWLINE = 10;
/** Milliseconds between flushes: about what a power cut can lose. A killed process loses no finished run. */
const FLUSH_EVERY = 5000;

const checksum = ({ id }: Store, body: string | Uint8Array): string =>
  createHash("sha256").update(id).update(body).digest("hex").slice(0, CHECKSUM_LENGTH);

const isWhole = (store: Store, line: Buffer): boolean =>
  line.toString("latin1", 0, CHECKSUM_LENGTH) === checksum(store, line.subarray(CHECKSUM_LENGTH + 1));

export class JournalWriter {
  private readonly store: Store;
  private readonly path: string;
  private file: number | undefined;
  private flushedAt = performance.now();

  constructor(store: Store) {
    this.store = store;
    this.path = join(store.folder, `${store.id}-${uniqueName()}.journal`);
  }

  append(run: number, outcome: Outcome): void {
    const body = `${run + 1} ${succeeded(outcome) ? "ok" : "failed"} ${JSON.stringify(outcome)}`;
    try {
      this.file ??= openSync(this.path, "ax");
      writeFileSync(this.file, `${checksum(this.store, body)} ${body}\n`);
      if (performance.now() - this.flushedAt < FLUSH_EVERY) return;
      fsyncSync(this.file);
      this.flushedAt = performance.now();
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }

  /** Only after this are other machines sure to see the records. */
  close(): void {
    if (this.file === undefined) return;
    try {
      fsyncSync(this.file);
    } catch (error) {
      throw cannotWrite(this.path, error);
    } finally {
      closeSync(this.file);
    }
  }
}

async function eachLine(path: string, visit: (line: Buffer, offset: number) => void): Promise<void> {
  let [rest, offset]: [Buffer, number] = [Buffer.alloc(0), 0];
  for await (const chunk of createReadStream(path)) {
    rest = Buffer.concat([rest, chunk]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      // Copying a folder as text, as Git does on Windows, puts a carriage return before each newline.
      visit(rest.subarray(0, rest[end - 1] === 13 ? end - 1 : end), offset);
      offset += end + 1;
      rest = rest.subarray(end + 1);
    }
  }
}

export const Status = { missing: 0, failed: 1, ok: 2 } as const;

/** Where each run's record is. The records themselves stay on the disk. */
export class Records {
  /** A `Status` for each run. */
  readonly status: Uint8Array;
  /** Whole lines that failed their checksum. */
  damaged = 0;
  private readonly store: Store;
  private readonly journals: string[];
  /** For each run: its journal, and the offset and length of its line. */
  private readonly places: Float64Array;

  private constructor(store: Store, runs: number) {
    const names = readdirSync(store.folder).filter((name) => name.startsWith(store.id) && name.endsWith(".journal"));
    this.store = store;
    this.journals = names.sort().map((name) => join(store.folder, name));
    this.status = new Uint8Array(runs);
    this.places = new Float64Array(3 * runs);
  }

  static async scan(store: Store, runs: number): Promise<Records> {
    try {
      const records = new Records(store, runs);
      for (const [journal, path] of records.journals.entries())
        await eachLine(path, (line, offset) => records.index(line, journal, offset));
      return records;
    } catch (error) {
      throw new OutputError(`Cannot read the records in ${store.folder}: ${(error as Error).message}.`);
    }
  }

  read(run: number): Outcome {
    const [journal, offset, length] = this.places.subarray(3 * run, 3 * run + 3);
    const line = Buffer.allocUnsafe(length);
    const file = openSync(this.journals[journal], "r");
    try {
      if (readSync(file, line, 0, length, offset) < length || !isWhole(this.store, line))
        throw new OutputError(`${this.journals[journal]} changed while it was being read. Run the command again.`);
    } finally {
      closeSync(file);
    }
    return JSON.parse(line.toString("utf8", line.indexOf("{")));
  }

  /** A success outranks a failure, and a later failure an earlier one. */
  private index(line: Buffer, journal: number, offset: number): void {
    if (!isWhole(this.store, line)) {
      this.damaged++;
      return;
    }
    const [, number, word] = line.toString("latin1", 0, line.indexOf("{")).split(" ");
    const run = Number(number) - 1;
    if (this.status[run] === Status.ok) return;
    this.status[run] = word === "ok" ? Status.ok : Status.failed;
    this.places.set([journal, offset, line.length], 3 * run);
  }
}
