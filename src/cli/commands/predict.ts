import { basename, resolve } from "node:path";
import type { Command } from "commander";
import { predict as predictFrom } from "../../fit/index.ts";
import { predictionLines } from "../../fit/output/text.ts";
import { checkPredictionFolder, writePrediction } from "../../fit/output/write.ts";
import { InputError } from "../../scenario/errors.ts";
import { collect, parseSetting } from "../options.ts";
import { readStudy, type StudyFlags, tableFlagsIn, withStudyOptions } from "../study-options.ts";
import { refuseFitFolder, showResult, withProgress } from "../work-options.ts";

interface Flags extends StudyFlags {
  set?: string[];
  scenario?: string;
  data?: string;
}

async function predict(fit: string, flags: Flags, command: Command): Promise<void> {
  const { scenario, force, out: folder = `results/${basename(resolve(fit))}-prediction` } = flags;
  refuseFitFolder(folder);
  const [idle] = flags.data === undefined ? tableFlagsIn(command) : [];
  if (idle)
    throw new InputError(
      `${idle}: describes the table of --data, and none is given. To change what is predicted, use --set, as in --set drugs.0.dosing.constant=8 or --set system=layers --set film.height=200.`,
    );
  const set = (flags.set ?? []).map(parseSetting);
  const data = flags.data === undefined ? undefined : await readStudy(flags.data, flags);
  checkPredictionFolder(folder, force);
  const prediction = await withProgress(flags, (work) => predictFrom(fit, { set, scenario, data, ...work }));
  const { summary } = prediction;
  writePrediction(prediction, folder, { force });
  showResult(summary, predictionLines(summary), folder, flags);
}

export function define(command: Command): void {
  command
    .description("predict a regimen from a fit, with 90% bands")
    .argument("<fit>", 'the folder that "biofilm fit" wrote')
    .option(
      "--set <path=yaml>",
      "change a key of fitted.yaml, as in drugs.0.dosing.constant=4x; may be repeated",
      collect,
    )
    .option("--scenario <file>", "predict in this film, under its dosing")
    .option("--data <file>", "a table or a study of new measurements, to lay over the bands and score")
    .option("--out <dir>", "folder for the results (default: results/, the fit's name and -prediction)");
  withStudyOptions(command, "For what the header of --data does not tell:").action(predict);
}
