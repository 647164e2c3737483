import { describe, expect, test } from "vitest";
import { createSimulation, restoreSimulation, simulate } from "../../src/index.ts";
import { Board } from "../../src/kernels/helper.ts";
import { Crew, Team } from "../../src/kernels/team.ts";
import { uniform } from "../../src/model/lattice/random.ts";
import { drawn, LONG, RICH } from "../support.js";

const until = async (condition) => {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 5));
};

/** Sees each team's crews and helpers, and counts the pieces that helpers take. It keeps them at work on a busy machine. */
function watch(onTestFinished) {
  const seen = { team: undefined, helped: 0 };
  const [{ join }, { share, post }] = [Team.prototype, Crew.prototype];
  Team.prototype.join = function (...given) {
    seen.team = this;
    return join.apply(this, given);
  };
  Crew.prototype.share = function (task, pieces) {
    share.call(this, task, pieces);
    this.spent = 0;
    seen.helped += pieces - (this.board[Board.open] & 0xffff);
  };
  // A crew's first jobs wait for a helper, which might otherwise never be given a core in time.
  Crew.prototype.post = function () {
    post.call(this);
    const { board } = this;
    if (board[Board.present] === 0 || board[Board.round] > 100) return;
    while (Atomics.load(board, Board.open) === board[Board.pieces] << 16 && !board[Board.retired])
      Atomics.wait(board, Board.retired, 0, 0.1);
  };
  onTestFinished(() => {
    Team.prototype.join = join;
    Object.assign(Crew.prototype, { share, post });
  });
  return seen;
}

const LIVING = {
  defaults: "laboratory",
  duration: LONG ? 0.6 : 0.14,
  detachment: { erosion: 0.002 },
  drugs: [
    { name: "tobramycin", binding: { capacity: 50, halfMax: 1 }, dosing: { constant: 2 } },
    { name: "ciprofloxacin" },
  ],
  strains: [{ name: "persister", fraction: 0.05, growth: 0, switchIn: 0.1, switchOut: 0.5 }],
};

describe("the bytes of a run are the same for any number of threads", () => {
  test.for([
    [
      "the paper's film",
      { duration: LONG ? 1 : 0.2, film: { width: 600, height: 170 }, drugs: [{ name: "ceftazidime" }] },
    ],
    ["a living film", { ...LIVING, film: { shape: "flat", width: 500, height: 90 } }],
    [
      "a ragged image",
      { duration: 0.1, rules: { death: "expected" }, film: drawn(400, 90, (x, y) => uniform(x, y) < 0.7) },
    ],
    ["a mound in space", { ...LIVING, duration: LIVING.duration / 2, film: { width: 50, length: 70, height: 24 } }],
    [
      "a lattice that grows",
      {
        ...RICH,
        duration: LONG ? 5 : 1.5,
        initial: { ...RICH.initial, volume: [0.5, 1] },
        film: { width: 40, length: 30, height: 10 },
      },
    ],
  ])("for %s", async ([name, scenario], { onTestFinished }) => {
    const seen = watch(onTestFinished);
    const saved = [];
    for (const threads of LONG ? [1, 2, 5] : [1, 3]) {
      const run = await createSimulation(scenario, { threads, snapshots: LONG });
      const start = run.engine.world;
      if (threads > 1) await until(() => Atomics.load(seen.team.crew.board, Board.present) === threads - 1);
      while (run.step());
      if (name === "a lattice that grows") expect(run.engine.world === start).toBe(false);
      saved.push(Buffer.from(run.save()));
    }
    expect(seen.helped).toBeGreaterThan(0);
    expect(seen.team.helpers).toEqual([]);
    expect(saved.findIndex((bytes) => !bytes.equals(saved[0]))).toBe(-1);
  });
});

if (LONG)
  test("the shared memory of past runs does not pile up", async () => {
    const before = process.memoryUsage.rss();
    // Each run touches 18 MB.
    for (let run = 0; run < 24; run++)
      await simulate({ duration: 0.01, film: { width: 800, height: 200 } }, { threads: 2, snapshots: false });
    expect(process.memoryUsage.rss() - before).toBeLessThan(250e6);
  });

test("a helper that dies ends the run with an error", async ({ onTestFinished }) => {
  const seen = watch(onTestFinished);
  const run = await createSimulation({}, { threads: 2 });
  run.step();
  await seen.team.helpers[0].terminate();
  expect(() => run.step()).toThrow(/stopped in the step from 0.03.*thread of the run has died/);
  expect(run.result().timeseries.length).toBe(1);
});

test("a run that cannot start, or is restored at its end, keeps no helper", async ({ onTestFinished }) => {
  const seen = watch(onTestFinished);
  const run = await createSimulation({ duration: 0.01, film: { width: 8, height: 4 } });
  run.step();
  await restoreSimulation(run.save(), { threads: 2 });
  expect(seen.team.helpers).toEqual([]);
  await expect(createSimulation({ film: { width: 1.6, height: 0.55 } }, { threads: 2 })).rejects.toThrow(/no tile/);
  expect(seen.team.helpers).toEqual([]);
});

test("a piece that is never finished ends the wait with an error", ({ onTestFinished }) => {
  const { wait } = Atomics;
  Atomics.wait = () => "timed-out";
  onTestFinished(() => {
    Atomics.wait = wait;
  });
  // As if a helper had taken the last piece, and died with it.
  const crew = new Crew({ threads: {}, work: () => Atomics.store(crew.board, Board.open, (1 << 16) + 1) }, 2);
  expect(() => crew.share(0, 2)).toThrow(/has died/);
});

test("helpers that hold the run up are rested", () => {
  const threads = {};
  const crew = new Crew({ threads }, 4);
  Object.assign(crew, { spent: 100, alone: 150 }).review();
  expect(threads.value).toBe(4);
  Object.assign(crew, { spent: 100, alone: 90 }).review();
  expect(threads.value).toBe(1);
});

test("by default a small film, a broth and layers take no threads", async ({ onTestFinished }) => {
  const seen = watch(onTestFinished);
  for (const keys of [{ film: { width: 500 } }, { system: "broth" }, { system: "layers" }])
    await simulate({ ...keys, duration: 0.01 }, { snapshots: false });
  expect(seen.team === undefined).toBe(true);
});

test.each([0, 1.5, "2", -1])("threads: %j is refused", async (threads) => {
  await expect(simulate({}, { threads })).rejects.toThrow(/threads: expected a whole number from 1/);
});
