import type { Plan } from "../plan/plan.ts";
import { sweepReport } from "../report/report.ts";
import { writeShared } from "../store/folder.ts";
import type { Records } from "../store/journal.ts";
import { FinishedSweep } from "./finished.ts";
import { NoteTally } from "./notes.ts";
import { makeTables } from "./tables.ts";

/** Writes the tables and the report, which depend on the records alone and not on their order. Gives the notes. */
export async function merge(plan: Plan, records: Records, folder: string, signal?: AbortSignal): Promise<string[]> {
  const sweep = new FinishedSweep(plan, records);
  const tally = new NoteTally();
  const { results, summary } = await makeTables(sweep, tally, signal);
  const notes = tally.list(plan.notes);
  const report = await sweepReport(sweep, notes);
  writeShared(folder, [
    ["summary.csv", summary],
    ["report.html", report],
    ["results.csv", results],
  ]);
  return notes;
}
