// Work of a later release is refused, and left as it is. A checkpoint, a sweep's folder and an ensemble have their own tests.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderContents } from "../cli.js";
import { execute } from "./observe.js";
import { userOf } from "./replay.js";

const inYaml = (bytes) => `version: 7\n${`${bytes}`.replace("version: 1\n", "")}`;
const inJson = (bytes) => `${bytes}`.replace('"format":1', '"format":7');
const inFilm = (bytes) => gzipSync(inJson(gunzipSync(bytes)));

test.each([
  ["goal.yaml", "optimize goal.yaml", inYaml, /version: 7 is not a version that this release reads/],
  ["study.yaml", "fit study.yaml", inYaml, /version: 7 is not a version that this release reads/],
  ["stored/run/started.json", "run --out stored/run --resume", inJson, /started.json: has format version 7/],
  ["stored/stack/film.json.gz", "run stored/stack/scenario.yaml", inFilm, /film.json.gz: has format version 7/],
  ["stored/stack/film.json.gz", "run stack.yaml --out stored/stack", inFilm, /holds other results/],
])("a later %s is refused by %s", (name, command, raise, message) => {
  const folder = userOf("2.0.0");
  rmSync(join(folder, "stored/run/checkpoint.bin"));
  writeFileSync(join(folder, name), raise(readFileSync(join(folder, name))));
  const before = folderContents(join(folder, "stored"));
  expect(execute(folder, `biofilm ${command}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(folderContents(join(folder, "stored"))).toEqual(before);
});
