// The notes of many runs, each kind once.
import { formatCount } from "../../scenario/limits.ts";
import { listSome } from "../plan/plan.ts";
import { type Outcome, succeeded } from "../store/outcome.ts";
import { isExtinct } from "./survival.ts";

interface Kind {
  readonly text: string;
  readonly firstRun: number;
  runs: number;
  figuresDiffer: boolean;
}

export class NoteTally {
  private readonly kinds = new Map<string, Kind>();
  private readonly releases = new Set<string>();
  private runs = 0;
  private failed = 0;
  private extinct = 0;

  add(run: number, outcome: Outcome): void {
    this.runs++;
    if (!succeeded(outcome)) {
      this.failed++;
      return;
    }
    this.extinct += Number(isExtinct(outcome));
    this.releases.add(outcome.release);
    // Notes that differ only in their figures are of one kind.
    for (const [key, text] of new Map(outcome.notes.map((note) => [note.replace(/\b\d[\d.e+-]*/g, "#"), note]))) {
      const kind = this.kinds.get(key) ?? { text, firstRun: run, runs: 0, figuresDiffer: false };
      kind.runs++;
      kind.figuresDiffer ||= text !== kind.text;
      this.kinds.set(key, kind);
    }
  }

  /** `known` comes first, and is not repeated. */
  list(known: readonly string[]): string[] {
    const share = (count: number): string => `${formatCount(count)} of ${formatCount(this.runs)} runs`;
    const fromRuns = [...this.kinds.values()]
      .filter(({ text }) => !known.includes(text))
      .map(({ text, runs, firstRun, figuresDiffer }) => {
        if (figuresDiffer) return `In ${share(runs)}, with the figures of run ${firstRun + 1}: ${text}`;
        return runs < this.runs ? `In ${share(runs)}: ${text}` : text;
      });
    return [
      this.failed > 0 && `${share(this.failed)} failed, and are left out of the means. results.csv has the errors.`,
      ...known,
      ...fromRuns,
      this.extinct > 0 &&
        `The film died out in ${share(this.extinct)}. Each counts as the least survival that could be seen, so a mean that includes one is a bound.`,
      this.releases.size > 1 &&
        `The runs were made by several releases (${listSome([...this.releases])}). A new folder would have all from one.`,
    ].filter((note) => typeof note === "string");
  }
}
