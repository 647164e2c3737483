import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { biofilm, scratch } from "../cli.js";

test("init lists the examples, and writes one whose first line leads an editor to the schema", () => {
  const folder = scratch();
  const { status, stdout } = biofilm(folder, "init");
  expect(status).toBe(0);
  for (const { name } of EXAMPLES) expect(stdout).toContain(name);
  const [, schema] = /^# yaml-language-server: \$schema=(.*)\n#/.exec(
    readFileSync(join(folder, "ceftazidime.yaml"), "utf8"),
  );
  expect(JSON.parse(readFileSync(join(folder, schema))).properties).toHaveProperty("film");
  expect(biofilm(folder, "run", "ceftazidime.yaml", "--set", "film.tile=20").status).toBe(0);
});

test("init quotes the next command for a shell", () => {
  expect(biofilm(scratch(), "init", "time-kill", "--out", "$HOME.csv").stdout).toContain("biofilm fit '$HOME.csv'");
});

test("init keeps a file that is there, and suggests a near miss", () => {
  const folder = scratch();
  writeFileSync(join(folder, "efflux.yaml"), "mine");
  expect(biofilm(folder, "init", "efflux").status).toBe(2);
  expect(readFileSync(join(folder, "efflux.yaml"), "utf8")).toBe("mine");
  expect(biofilm(folder, "init", "eflux")).toMatchObject({ status: 2, stderr: expect.stringContaining('"efflux"') });
});
