import type { Command } from "commander";
import type { BackendName } from "../../kernels/interface.ts";
import { preparePaperFolder, writePaper } from "../../paper/folder.ts";
import { claimsOf, claimsText, failuresOf, paperNotes } from "../../paper/report.ts";
import { planPaper, reproducePaper } from "../../paper/reproduce.ts";
import { backendOption, collect, parseSetting } from "../options.ts";
import { CommandError, interruptible, printNote, progressBar } from "../terminal.ts";

interface Flags {
  out: string;
  set?: string[];
  backend?: BackendName;
  force?: boolean;
  quiet?: boolean;
}

async function paper({ out, set = [], backend, force, quiet }: Flags): Promise<void> {
  const plan = planPaper(set.map(parseSetting));
  preparePaperFolder(out, plan, force);
  const bar = progressBar(quiet);
  const reproduction = await interruptible((signal) =>
    reproducePaper(plan, { backend, signal, onProgress: bar.update }),
  ).finally(bar.stop);
  const page = writePaper(out, reproduction);
  const claims = claimsOf(reproduction);
  console.log(`${claimsText(claims)}\nFigures: ${page}`);
  paperNotes(reproduction).forEach(printNote);
  const failed = failuresOf(claims).map(({ id }) => id);
  if (failed.length > 0) throw new CommandError(`These claims fail: ${failed.join(", ")}.`);
}

export function define(command: Command): void {
  command
    .description("recompute the results of the paper, and judge each of its claims")
    .option("--out <dir>", "folder for the results", "results/paper")
    .option("--set <path=yaml>", "change a parameter, film.tile, step, seed or the solver in every run", collect)
    .addOption(backendOption())
    .option("--force", "replace other results in the folder")
    .option("--quiet", "show no progress")
    .action(paper);
}
