// The folder that `biofilm paper` writes to.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { checkNotThere, makeFolder, writeFiles } from "../output/files.ts";
import { claimsJson, paperPage, settingTexts, TITLE } from "./report.ts";
import type { Plan, Reproduction } from "./reproduce.ts";

const PAGE = "report.html";
const CLAIMS = "claims.json";

/** Whether the folder holds an earlier reproduction with these settings, which may be replaced without asking. */
function holdsOwn(folder: string, { settings }: Plan): boolean {
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  try {
    const { set } = JSON.parse(read(CLAIMS));
    return JSON.stringify(set) === JSON.stringify(settingTexts(settings)) && read(PAGE).includes(`<h1>${TITLE}</h1>`);
  } catch {
    return false;
  }
}

export function preparePaperFolder(folder: string, plan: Plan, force: boolean | undefined): void {
  checkNotThere([join(folder, PAGE), join(folder, CLAIMS)], force || holdsOwn(folder, plan));
  makeFolder(folder);
}

/** Returns the path of the page. */
export function writePaper(folder: string, reproduction: Reproduction): string {
  writeFiles(folder, [
    [PAGE, paperPage(reproduction)],
    [CLAIMS, claimsJson(reproduction)],
  ]);
  return join(folder, PAGE);
}
