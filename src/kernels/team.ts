// Threads that help with one run, on shared WASM memory. The run's own thread takes pieces too, and waits only for those
// that a helper has begun. So it never waits for a helper to start, and the run is the same with or without them.
import { type Assignment, Board, help } from "./helper.ts";
import type { Dimensions } from "./layout.ts";
import { MOST_THREADS } from "./state.ts";
import { SolverError } from "./steady.ts";
import type { Core } from "./wasm.ts";

interface Helper {
  postMessage(assignment: Assignment): void;
  terminate(): unknown;
}

/** The little of Node that is used here. A page has none of it. */
interface NodeBuiltins {
  (name: "node:os"): { availableParallelism(): number };
  (
    name: "node:worker_threads",
  ): {
    isMainThread: boolean;
    Worker: new (
      code: string,
      options: object,
    ) => Helper & { on(event: string, listener: () => void): void; unref(): void };
  };
}
const builtin = (globalThis as { process?: { getBuiltinModule?: NodeBuiltins } }).process?.getBuiltinModule;

/** By default a lattice gets a thread for each so many tiles, up to so many; memory limits the gain from more. */
const TILES_A_THREAD = 100_000;
const MOST_BY_DEFAULT = 8;
/** Milliseconds. A helper that has not ended a piece in the first has died; the second is a wait between two looks. */
const LONGEST_PIECE = 20_000;
const NAP = 100;
const PATIENCE = 0.3;
/** The gain is judged over this many milliseconds of shared work. Without one, helpers rest for twice as long each time. */
const TRIAL = 60;
const LONGEST_REST = 8000;
/** Bytes; enough to start a collection. */
const MOST_BALLAST = 2 ** 27;

/** A page can share memory only under the headers that isolate it. */
export const canShare = (): boolean =>
  typeof SharedArrayBuffer === "function" && (builtin !== undefined || globalThis.crossOriginIsolated === true);

/** Code that runs on a thread of Node already, as a sweep's does, has left the cores to others. */
function spareCores(): number {
  if (!builtin) return navigator.hardwareConcurrency;
  return builtin("node:worker_threads").isMainThread ? builtin("node:os").availableParallelism() : 1;
}

function hire(onLoss: () => void): Helper {
  if (!builtin) {
    const worker = new Worker(URL.createObjectURL(new Blob([`onmessage = ({ data }) => (${help})(data)`])));
    // One that a page's policy forbids never takes a piece, and one that throws says so on the board.
    worker.onerror = (event) => event.preventDefault();
    return worker;
  }
  const code = `process.getBuiltinModule("node:worker_threads").parentPort.on("message", ${help})`;
  const worker = new (builtin("node:worker_threads").Worker)(code, { eval: true, execArgv: [] });
  worker.on("error", onLoss);
  worker.on("exit", onLoss);
  worker.unref();
  return worker;
}

const lost = (): SolverError => new SolverError("A thread of the run has died. Try again, or with threads set to 1.");

/** The team at work on one memory. */
export class Crew {
  readonly board = new Int32Array(new SharedArrayBuffer(4 * Board.length));
  private readonly core: Core;
  private readonly size: number;
  /** Milliseconds in this trial: spent on shared jobs, and what they would have taken alone. */
  private spent = 0;
  private alone = 0;
  private rest = TRIAL;
  private restsUntil = 0;

  constructor(core: Core, size: number) {
    this.core = core;
    this.size = size;
    this.review();
  }

  /** Between jobs: decides whether the next are shared. On a busy machine a helper holds up more than it takes on. */
  review(): void {
    const { board } = this;
    if (Atomics.load(board, Board.failed)) throw lost();
    const now = performance.now();
    if (this.spent > TRIAL) {
      const pays = this.spent < this.alone;
      this.rest = pays ? TRIAL : Math.min(LONGEST_REST, 2 * this.rest);
      this.restsUntil = pays ? 0 : now + this.rest;
      this.spent = this.alone = 0;
    }
    this.core.threads.value = now < this.restsUntil || board[Board.retired] ? 1 : this.size;
  }

  share(task: number, pieces: number): void {
    const { board, core } = this;
    const start = performance.now();
    board[Board.task] = task;
    board[Board.pieces] = board[Board.unfinished] = pieces;
    Atomics.store(board, Board.open, pieces << 16);
    this.post();
    let own = 0;
    for (let open = pieces << 16; open >> 16 > own; open = Atomics.load(board, Board.open))
      if (Atomics.compareExchange(board, Board.open, open, open + 1) === open) core.work(task, own++, pieces);
    const worked = performance.now();
    this.awaitPieces(Atomics.sub(board, Board.unfinished, own) - own, worked + PATIENCE);
    if (Atomics.load(board, Board.present) === 0) return;
    this.spent += performance.now() - start;
    this.alone += ((worked - start) * pieces) / Math.max(1, own);
  }

  retire(): void {
    Atomics.store(this.board, Board.retired, 1);
    this.core.threads.value = 1;
    this.post();
  }

  private post(): void {
    Atomics.add(this.board, Board.round, 1);
    if (Atomics.load(this.board, Board.asleep) > 0) Atomics.notify(this.board, Board.round);
  }

  /** Naps are counted, and not the time, so that a process that was suspended does not take its helpers for dead. */
  private awaitPieces(unfinished: number, sleepAt: number): void {
    const { board } = this;
    for (let left = unfinished, naps = 0; left > 0; left = Atomics.load(board, Board.unfinished)) {
      if (Atomics.load(board, Board.failed) || naps * NAP > LONGEST_PIECE) throw lost();
      if (performance.now() > sleepAt && nap(board, left)) naps++;
    }
  }
}

/** Returns whether it lasted its whole time. A page's own thread may not sleep, so it watches the clock. */
function nap(board: Int32Array, unfinished: number): boolean {
  if (!("document" in globalThis)) return Atomics.wait(board, Board.unfinished, unfinished, NAP) === "timed-out";
  const until = performance.now() + NAP;
  while (Atomics.load(board, Board.unfinished) === unfinished) if (performance.now() > until) return true;
  return false;
}

/** The helpers of a run that was left unfinished end when it is collected. */
const forgotten = new FinalizationRegistry((helpers: Helper[]) => {
  for (const helper of helpers) helper.terminate();
});

export class Team {
  readonly helpers: Helper[] = [];
  crew: Crew | undefined;
  /** V8 does not count shared memory, so it would let that of past runs pile up. It counts this, which is never touched. */
  ballast: ArrayBuffer | undefined;
  private readonly compile: () => WebAssembly.Module;
  private readonly wanted: number | undefined;
  private size = 1;
  /** Apart from the team, which its helpers' listeners must not keep alive. */
  private readonly current: { board?: Int32Array } = {};

  /** `compile` gives the core for a shared memory. Without `wanted`, the size of the lattice decides. */
  constructor(compile: () => WebAssembly.Module, wanted?: number) {
    this.compile = compile;
    this.wanted = wanted;
    forgotten.register(this, this.helpers);
  }

  get module(): WebAssembly.Module {
    return this.compile();
  }

  /** Whether kernels of these dimensions get help. If so, the helpers start at once. */
  isFor({ room, needs }: Dimensions): boolean {
    if (!needs.has("lattice")) return false;
    const useful = Math.min(MOST_BY_DEFAULT, Math.floor(room.tile / TILES_A_THREAD));
    this.size = Math.min(MOST_THREADS, this.wanted ?? (useful > 1 ? Math.min(useful, spareCores()) : 1));
    try {
      while (this.helpers.length + 1 < this.size)
        this.helpers.push(hire(failer(this.current, this.wanted !== undefined)));
    } catch {
      // Threads may be forbidden, or used up. Those that there are will do.
      this.size = this.helpers.length + 1;
    }
    return this.size > 1;
  }

  /** Moves the helpers to a new instance, such as that of a lattice that has grown. */
  join(core: Core, globals: Record<string, number>): Crew {
    this.crew?.review();
    this.crew?.retire();
    this.crew = new Crew(core, this.size);
    this.ballast = new ArrayBuffer(Math.min(MOST_BALLAST, core.memory.buffer.byteLength));
    const { board } = this.crew;
    this.current.board = board;
    const assignment = { module: this.module, memory: core.memory, globals, board };
    for (const [at, helper] of this.helpers.entries()) helper.postMessage({ ...assignment, thread: 1 + at });
    return this.crew;
  }

  close(): void {
    this.current.board = undefined;
    this.crew?.retire();
    for (const helper of this.helpers.splice(0)) helper.terminate();
  }
}

/** A helper that nobody asked for, and that could not even start, is no loss. */
const failer = (current: { board?: Int32Array }, wanted: boolean) => (): void => {
  const { board } = current;
  if (board && (wanted || Atomics.load(board, Board.present) > 0)) Atomics.store(board, Board.failed, 1);
};
