import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { loadScenario } from "../../dist/node.js";
import { biofilm, CLI, folderContents, readCsv, scratch } from "../cli.js";

const SMALL = "duration: 2 h\nfilm: {width: 60 µm, height: 20}\ndrugs: [{name: ceftazidime}]\n";

function withScenario(text = SMALL) {
  const folder = scratch();
  writeFileSync(join(folder, "my film.yaml"), text);
  return {
    folder,
    run: (...args) => biofilm(folder, "run", "my film.yaml", ...args),
    contents: (name) => folderContents(join(folder, name)),
  };
}

test("a run prints a summary, and writes the files and columns of the interface", () => {
  const { folder, run, contents } = withScenario(`${SMALL}strains: [{name: pump, fraction: 0.1}]`);
  const { status, stdout, stderr } = run();
  expect(status).toBe(0);
  expect(stdout).toMatch(/log10 survival +-0\.\d+/);
  expect(stderr).toMatch(/100%[\s\S]*illustrative/);
  expect(Object.keys(contents("results/my film"))).toEqual(
    expect.arrayContaining(["timeseries.csv", "profile.csv", "summary.json", "scenario.yaml", "report.html"]),
  );
  const header = (name) => Object.keys(readCsv(join(folder, "results/my film", name))[0]).join();
  expect(header("timeseries.csv")).toBe(
    "time_h,live,dead,active,producers,dormant,births,log10_survival,eps_attached,eps_diffused_mg_l,height_um,coverage,oxygen_depth_um,ceftazidime_bulk_mg_l,ceftazidime_mean_mg_l,live_pump,log10_cfu,detached,biomass_um,mean_height_um,roughness,wild_type",
  );
  expect(header("profile.csv")).toBe("time_h,depth_um,oxygen_mg_l,energy,live_fraction,ceftazidime_mg_l");
});

test("one seed gives the same bytes twice, and another seed does not", () => {
  const { run, contents } = withScenario();
  for (const [out, seed] of [
    ["a", "5"],
    ["b", "5"],
    ["c", "6"],
  ])
    run("--out", out, "--seed", seed);
  expect(contents("a")).toEqual(contents("b"));
  expect(contents("a")["timeseries.csv"]).not.toBe(contents("c")["timeseries.csv"]);
});

test("--set changes a key, --backend the kernels, and --quiet leaves only the notes", () => {
  const { folder, run } = withScenario();
  const { stderr } = run(
    "--out",
    "a",
    "--set",
    "drugs.0.dosing.constant=6.26",
    "--set",
    "duration=30 min",
    "--backend",
    "ts",
    "--quiet",
  );
  expect(stderr).toMatch(/^(note: .*\n)+$/);
  expect(JSON.parse(readFileSync(join(folder, "a/summary.json")))).toMatchObject({
    backend: "ts",
    time_h: 0.5,
    drugs: [{ peak_mg_l: 6.26 }],
  });
});

test("the folder alone reruns a scenario that named an image and a table", () => {
  const folder = scratch();
  mkdirSync(join(folder, "in put"));
  const image = new PNG({ width: 30, height: 12 });
  image.data.fill(255).fill(Buffer.from([0, 0, 0, 255]), 4 * 30 * 4);
  writeFileSync(join(folder, "in put/a film.png"), PNG.sync.write(image));
  writeFileSync(join(folder, "in put/levels.csv"), "time (min);level (µg/mL)\n0;0\n30;4,5\n120;0\n");
  writeFileSync(
    join(folder, "in put/s.yaml"),
    "duration: 2\nfilm: {shape: image, image: a film.png}\ndrugs: [{name: colistin, dosing: [{table: levels.csv}]}]",
  );
  expect(biofilm(folder, "run", "in put/s.yaml", "--out", "first").stderr).toMatch(/240 dark pixels/);
  rmSync(join(folder, "in put"), { recursive: true });
  renameSync(join(folder, "first"), join(folder, "moved"));
  expect(biofilm(folder, "run", "moved/scenario.yaml", "--out", "again").stdout).toMatch(/AUC 4.5 /);
  expect(folderContents(join(folder, "again"))).toEqual(folderContents(join(folder, "moved")));
});

test.each([
  ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${SMALL.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\uFEFF${SMALL}`, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(SMALL, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(SMALL, "latin1")],
])("a scenario saved with %s is read", async (_, bytes) => {
  const scenario = await loadScenario(join(withScenario(bytes).folder, "my film.yaml"));
  expect(scenario).toMatchObject({ duration: 2, film: { width: 60 }, drugs: [{ name: "ceftazidime" }] });
});

test("other results are kept unless --force is given, which also clears their snapshots", () => {
  const { folder, run, contents } = withScenario();
  run("--out", "a");
  writeFileSync(join(folder, "a/snapshots/mine.txt"), "mine");
  const before = contents("a");
  expect(run("--out", "a").status).toBe(0);
  expect(run("--out", "a", "--seed", "2")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/other results.*--force/),
  });
  expect(contents("a")).toEqual(before);
  for (const out of ["a", "fresh"]) run("--out", out, "--set", "output.snapshots=[1]", "--force");
  expect(contents("a")).toEqual({ ...contents("fresh"), "snapshots/mine.txt": btoa("mine") });
});

test("a write that fails leaves the earlier results whole", () => {
  const { folder, run, contents } = withScenario();
  run("--out", "a");
  const before = contents("a");
  const limited = spawnSync(
    "sh",
    [
      "-c",
      'trap "" XFSZ; ulimit -f 40; exec "$@"',
      "sh",
      process.execPath,
      CLI,
      "run",
      "my film.yaml",
      "--out",
      "a",
      "--seed",
      "2",
      "--force",
    ],
    { cwd: folder, encoding: "utf8" },
  );
  expect(limited).toMatchObject({ status: 1, stderr: expect.stringMatching(/error: Cannot write .*over the size/) });
  expect(contents("a")).toEqual({ ...before, "started.json": expect.any(String) });
});

test.each([
  [["--set", "film.hieght=3"], /my film.yaml: film.hieght: unknown key. Did you mean "height"/],
  [["--set", "duration"], /PATH=VALUE/],
  [["--seed", "abc"], /seed: "abc" is not a number/],
  [["--backend", "gpu"], /wasm, ts/],
  [["--outt", "x"], /--out/],
  [["--out", "my film.yaml"], /is a file/],
  [["--set", "film={shape: image, image: none.png}"], /film.image: none.png: no such file/],
  [["--set", "film.width=1e9"], /over the limit/],
])("bad input %j exits with 2, says why and writes nothing", (args, message) => {
  const { folder, run } = withScenario();
  expect(run(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(existsSync(join(folder, "results"))).toBe(false);
});

test("a name that starts with = stays text in a spreadsheet", () => {
  const { folder, run } = withScenario(
    SMALL.replace("name: ceftazidime", `name: '=SUM(1,2)', target: all, toxicity: 1, referenceConcentration: 1`),
  );
  run("--out", "a");
  for (const name of ["timeseries.csv", "profile.csv"])
    expect(Object.keys(readCsv(join(folder, "a", name))[0])).toContainEqual(expect.stringMatching(/^'=SUM\(1,2\)_/));
});
