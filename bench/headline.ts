// The cases take turns, so that each ratio is of neighbours in time.
import { type Figure, figure, type Measure } from "./figures.ts";
import { cost, HEADLINE, run } from "./process.ts";
import { sweepMilliseconds } from "./unit.ts";

const ROUNDS = 5;
/** The slow cases take part in fewer. */
const SLOW_ROUNDS = 3;

export const measure: Measure = async (): Promise<Figure[]> => {
  const samples = new Map<string, { values: number[]; unit: string; target?: string }>();
  const note = (name: string, value: number, unit: string, target?: string): void => {
    samples.set(name, { values: [...(samples.get(name)?.values ?? []), value], unit, target });
  };
  run(...HEADLINE);
  for (let round = 0; round < ROUNDS; round++) {
    const idle = cost(["-e", ""]).bytes;
    const sweep = sweepMilliseconds();
    const headline = run(...HEADLINE);
    note("Headline run", headline.milliseconds / sweep, "sweeps", "1800, aim 1000");
    const alone = run(...HEADLINE, "--threads", "1").milliseconds;
    note("Headline run, on one thread", alone / sweep, "sweeps");
    note("Headline run, time", headline.milliseconds / 1000, "s");
    note("Headline run, peak memory", headline.bytes / 2 ** 20, "MiB");
    note("Memory above an idle Node", (headline.bytes - idle) / (1000 * 200), "bytes a tile", "400, aim 200");
    note(
      "With a second drug",
      run("--set", "drugs=[{name: ceftazidime}, {name: colistin}]").milliseconds / headline.milliseconds,
      "×",
      "1.35",
    );
    const idleDrug = run("--set", "drugs=[{name: ceftazidime}, {name: colistin, toxicity: 0}]");
    note("With a second drug that kills no cell", idleDrug.milliseconds / headline.milliseconds, "×", "1.35");
    note(
      "Untreated growing film",
      run("--set", "initial.hazard=0").milliseconds / sweepMilliseconds(),
      "sweeps",
      "3000, aim 2000",
    );
    if (round >= SLOW_ROUNDS) continue;
    note(
      "WASM over TypeScript, on one thread",
      run(...HEADLINE, "--backend", "ts").milliseconds / alone,
      "×",
      "2, aim 4",
    );
    const large = run(...HEADLINE, "--threads", "1", "--set", "film={width: 5000, height: 400}");
    note("Ten times the cells, on one thread", large.milliseconds / alone, "× the time", "14, aim 10");
    note(
      "Ten times the cells, memory above an idle Node",
      (large.bytes - idle) / (5000 * 400),
      "bytes a tile",
      "400, aim 200",
    );
  }
  return Array.from(samples, ([name, { values, unit, target }]) => figure(name, values, unit, target));
};
