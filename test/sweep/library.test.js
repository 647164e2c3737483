// In a process of its own, since the test runner would hide a bundle that Node cannot load.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../cli.js";
import { DOSES, folderWith, merged, sweep } from "./helpers.js";

const SCRIPT = `
import { sweep } from "biofilm-deb/node";
const [definition, folder] = [JSON.parse(process.argv[1]), process.argv[2]];
const controller = new AbortController();
const onProgress = ({ done }) => done === 5 && controller.abort("enough");
const reason = await sweep(definition, folder, { jobs: 1, signal: controller.signal, onProgress }).catch(String);
console.log(JSON.stringify({ reason, ...(await sweep(definition, folder, { jobs: 1 })) }));
`;

it("stops on an abort, resumes, and writes what the command does", () => {
  const cwd = folderWith(DOSES);
  const words = ["--input-type=module", "--eval", SCRIPT, JSON.stringify(DOSES), join(cwd, "library")];
  const { status, stdout, stderr } = spawnSync(process.execPath, words, { cwd: ROOT, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ reason: "enough", runs: 18, simulated: 7, missing: [], failed: [] });
  sweep(cwd, "command");
  expect(merged(join(cwd, "library"))).toEqual(merged(join(cwd, "command")));
});
