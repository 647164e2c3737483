import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { TileType, tileValues } from "../../src/model/results.ts";
import { simulate } from "../../src/model/simulate.ts";
import { rampColour, strainColour, TYPE_STYLES, toRgb } from "../../src/output/palette.ts";
import { writeResults } from "../../src/output/write-results.ts";
import { biofilm, folderContents, scratch } from "../cli.js";
import { elements, readVti } from "./read-vti.js";
import { MARKUP, SCENARIOS } from "./scenarios.js";

async function written(scenario, options) {
  const [result, folder] = [await simulate(scenario, options), scratch()];
  writeResults(result, folder);
  return { ...result, folder, read: (name) => readFileSync(join(folder, "snapshots", name)) };
}

/** The pixel of each tile, bottom row first, as an independent decoder reads it. */
function tileColours(bytes) {
  const { width, height, data } = PNG.sync.read(bytes);
  return Array.from({ length: width * height }, (_, tile) => {
    const at = 4 * ((height - 1 - Math.floor(tile / width)) * width + (tile % width));
    return data[at + 3] === 0 ? "clear" : [...data.subarray(at, at + 3)];
  });
}

test("the .pvd lists a .vti for each snapshot, which holds every field exactly", async () => {
  const { snapshots, read } = await written(SCENARIOS.treated);
  const listed = elements(read("film.pvd").toString(), "DataSet");
  expect(listed.map(({ timestep }) => Number(timestep))).toEqual([0, 1, 2, 3, 4]);
  expect(snapshots[4].eps.block).toBeGreaterThan(1);
  snapshots.forEach((snapshot, index) => {
    const spread = (field) => tileValues(snapshot, field);
    expect(readVti(read(listed[index].file))).toEqual({
      extent: [0, snapshot.width, 0, snapshot.height, 0, 0],
      origin: [-32, 0, 0],
      spacing: [2, 2, 2],
      arrays: {
        type: snapshot.types,
        oxygen_mg_l: spread(snapshot.oxygen),
        energy: spread(snapshot.energy),
        eps_diffused_mg_l: spread(snapshot.eps),
        degradation: spread(snapshot.degradation),
        ceftazidime_mg_l: spread(snapshot.drugs[0]),
      },
    });
  });
});

test("a .vti holds adaptation, persisters and bound drug, on the lattice's final size", async () => {
  const { snapshots, read, timeseries } = await written(SCENARIOS.living);
  const [first, last] = ["film-000.vti", "film-004.vti"].map((name) => readVti(read(name)).arrays);
  expect(snapshots[4].width).toBeGreaterThan(snapshots[0].width);
  expect(last.colistin_adaptation).toEqual(snapshots[4].adaptation[0].values);
  expect(last.tobramycin_bound_mg_l).toEqual(snapshots[4].bound[1].values);
  expect(Math.max(...last.colistin_adaptation)).toBeGreaterThan(0.2);
  expect(last.persister.filter(Boolean).length).toBe(timeseries.at(-1).live_persister);
  expect(Object.entries(first).map(([name, { length }]) => [name, length])).toEqual(
    Object.keys(last).map((name) => [name, last.type.length]),
  );
});

test("a PNG has one pixel for each tile, with the substratum at the bottom", async () => {
  const { snapshots, read } = await written(SCENARIOS.treated);
  const colours = Object.fromEntries(TYPE_STYLES.map(({ type, colour }) => [type, toRgb(colour)]));
  expect(snapshots[4].types).toContain(TileType.dead);
  expect(tileColours(read("types-004.png"))).toEqual(
    Array.from(snapshots[4].types, (type) => colours[type] ?? "clear"),
  );
});

test("the files of a growing film have one size, with every tile at its place", async () => {
  const { snapshots, read, summary } = await written(SCENARIOS.growing);
  const last = snapshots[4];
  expect(last.left_um).toBeLessThan(snapshots[0].left_um);
  expect(last.height).toBeGreaterThan(snapshots[0].height);
  snapshots.forEach((snapshot, index) => {
    const { extent, origin, arrays } = readVti(read(`film-00${index}.vti`));
    expect([extent[1], extent[3], origin[0]]).toEqual([last.width, last.height, last.left_um]);
    const film = [...snapshot.types.keys()].filter((tile) => snapshot.types[tile] !== TileType.fluid);
    const moved = (tile) =>
      Math.floor(tile / snapshot.width) * last.width + (tile % snapshot.width) + snapshot.left_um - last.left_um;
    expect([...arrays.type.keys()].filter((tile) => arrays.type[tile] !== TileType.fluid)).toEqual(film.map(moved));
    const drug = tileValues(snapshot, snapshot.drugs[0]);
    expect(film.map((tile) => arrays[`${MARKUP}_mg_l`][moved(tile)])).toEqual(film.map((tile) => drug[tile]));
    expect(arrays.oxygen_mg_l.at(-1)).toBe(6);
    expect(PNG.sync.read(read(`types-00${index}.png`))).toMatchObject({ width: last.width, height: last.height });
  });
  const ofStrain = tileColours(read("strains-004.png")).filter((rgb) => `${rgb}` === `${toRgb(strainColour(1))}`);
  expect(ofStrain.length).toBeGreaterThan(0);
  expect(ofStrain).toHaveLength(summary.strains[0].live);
});

test("under expected death the files show each cell's survival", async () => {
  const { snapshots, read, summary } = await written(SCENARIOS.expected);
  const { arrays } = readVti(read("film-004.vti"));
  expect(arrays.survival.reduce((sum, share) => sum + share)).toBeCloseTo(summary.live, 3);
  expect(arrays.eps_diffused_mg_l[0]).toBeGreaterThan(1000);
  expect(arrays.drug_eps_diffused_mg_l[0]).toBeCloseTo(1, 3);
  const wanted = rampColour(snapshots[4].survival[0]);
  tileColours(read("survival-004.png"))[0].forEach((channel, at) => {
    expect(Math.abs(channel - wanted[at])).toBeLessThanOrEqual(2);
  });
});

test("a run without snapshots has a report and no maps", async () => {
  const { folder } = await written(SCENARIOS.treated, { snapshots: false });
  expect(readdirSync(folder)).not.toContain("snapshots");
  expect(readFileSync(join(folder, "report.html"), "utf8")).not.toContain("<h2>Maps");
});

test("two runs of the command write the same bytes", () => {
  const folder = scratch();
  for (const out of ["one", "two"])
    expect(biofilm(folder, "run", "--out", out, "--set", "film.tile=10", "--set", "duration=2").status).toBe(0);
  const files = folderContents(join(folder, "one"));
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["report.html", join("snapshots", "film.pvd")]));
  expect(files).toEqual(folderContents(join(folder, "two")));
});

test("a later run removes an earlier one's snapshots, and no picture of the user's own", async () => {
  const { folder } = await written(SCENARIOS.expected);
  const own = ["figure-1.png", "frame-001.png", "types-1.png", "mine-000.vti"];
  for (const name of own) writeFileSync(join(folder, "snapshots", name), "mine");
  writeResults(await simulate(SCENARIOS.starved), folder, { force: true });
  expect(readdirSync(join(folder, "snapshots"))).toEqual([...own, "film-000.vti", "film.pvd", "types-000.png"].sort());
});
