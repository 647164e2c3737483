import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { simulate } from "../../src/index.ts";
import { writeResults } from "../../src/node.ts";
import { rampColour } from "../../src/output/palette.ts";
import { biofilm, scratch } from "../cli.js";
import { MARKUP, SCENARIOS } from "../output/scenarios.js";
import { launchChromium, watchedPage } from "./chromium.js";

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** Opens a folder's report offline, and checks that every figure is drawn without a complaint. */
async function open(folder, viewport = { width: 1200, height: 900 }) {
  const { page, problems } = await watchedPage(browser, { offline: true, viewport });
  onTestFinished(() => page.close());
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  expect(await page.locator("figure > svg").count()).toBe(await page.locator("figure").count());
  const drawn = await page.locator("figure > svg").evaluateAll((all) => all.map(({ outerHTML }) => outerHTML).join());
  expect(drawn.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
  expect(problems).toEqual([]);
  const figure = (title) => page.locator("figure", { has: page.getByRole("heading", { name: title, exact: true }) });
  return { page, figure };
}

async function report(scenario, viewport) {
  const [result, folder] = [await simulate(scenario), scratch()];
  writeResults(result, folder);
  return { result, folder, ...(await open(folder, viewport)) };
}

async function imageOf(map) {
  const url = await map.locator("image").getAttribute("xlink:href");
  return PNG.sync.read(Buffer.from(url.split(",")[1], "base64"));
}

test.each(Object.keys(SCENARIOS))("the %s run has maps with scale bars, and fits a phone", async (name) => {
  const { page, result } = await report(SCENARIOS[name], { width: 380, height: 700 });
  const { drugs, strains, rules } = result.scenario;
  const extras = [
    ...drugs.flatMap(({ binding, adaptation }) => [binding, adaptation]),
    ...[strains.length > 0, strains.some(({ growth }) => growth === 0), rules.death === "expected"],
  ];
  const maps = 4 + drugs.length + extras.filter(Boolean).length;
  expect(await page.locator(".map .scale-bar, .uniform dd").count()).toBe(maps);
  expect(await page.locator(".notes li").allTextContents()).toEqual(result.summary.notes);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
});

test("the slider shows each snapshot as its PNG file does", async () => {
  const { page, figure, folder, result } = await report(SCENARIOS.treated);
  for (const index of [0, 2, 4]) {
    await page.getByRole("slider").fill(String(index));
    expect(await page.locator(".slider output").textContent()).toBe(`${index} h`);
    const level = result.timeseries.find(({ time_h }) => time_h === index).ceftazidime_mean_mg_l;
    expect(Number.parseFloat(await page.locator(".uniform dd").first().textContent()) / level).toBeCloseTo(1, 1);
    const shown = await imageOf(figure("Cell types").last());
    const file = PNG.sync.read(readFileSync(join(folder, "snapshots", `types-00${index}.png`)));
    expect(shown.data.equals(file.data.map((byte, at) => (file.data[at | 3] === 0 ? 0 : byte)))).toBe(true);
  }
});

test("a map's colour stands for the tile's value, and its scale bar for the length that it names", async () => {
  const { figure, result } = await report({ ...SCENARIOS.treated, output: { snapshots: [4] } });
  const [{ width, height, oxygen }] = result.snapshots;
  const { data } = await imageOf(figure("Oxygen"));
  const x = width >> 1;
  const wanted = rampColour(oxygen.values[x] / 0.035);
  for (const [channel, level] of wanted.entries())
    expect(Math.abs(data[4 * ((height - 1) * width + x) + channel] - level)).toBeLessThanOrEqual(2);
  const pixels = async (part) => Number(await figure("Oxygen").locator(part).getAttribute("width"));
  const named = Number.parseFloat(await figure("Oxygen").locator(".scale-bar").textContent());
  expect((await pixels(".scale-bar rect")) / (await pixels("image"))).toBeCloseTo(named / (2 * width), 6);
});

test("on a square-root axis of depth, each label is at the root of its share", async () => {
  const { figure } = await report({ system: "layers", duration: 0.1, film: { height: 900 } });
  const axis = figure("Live share").locator(".axis").nth(1);
  const placeOf = async (label) => Number(await axis.getByText(label, { exact: true }).getAttribute("y"));
  const [top, near, far] = await Promise.all(["0", "100", "400"].map(placeOf));
  const height = Number(await figure("Live share").locator("image").getAttribute("height"));
  expect([near, far].map((place) => (place - top) / height)).toEqual(
    [1 / 3, 2 / 3].map((share) => expect.closeTo(share, 2)),
  );
});

test.each([
  [20, 200, "width"],
  [2000, 2, "height"],
])(
  "a map of %s × %s µm says that its %s is stretched, and that its scale bar holds across",
  async (width, height, side) => {
    const { figure } = await report({ duration: 0.1, film: { shape: "flat", width, height } });
    const map = figure("Cell types").last();
    expect(await map.textContent()).toContain(`${side} stretched`);
    expect(await map.locator(".scale-bar").textContent()).toMatch(/µm across$/);
  },
);

test("a chart and a map save as SVG files that stand alone", async () => {
  const { page, figure } = await report(SCENARIOS.treated);
  for (const [title, name, texts] of [
    ["Survival and dosing", "survival-and-dosing.svg", ["Time (h)", "ceftazidime in the fluid (mg/l)"]],
    ["Oxygen", "oxygen-at-4-h.svg", ["Oxygen (mg/l)", "data:image/png", "µm"]],
  ]) {
    const [download] = await Promise.all([page.waitForEvent("download"), figure(title).getByRole("button").click()]);
    expect(download.suggestedFilename()).toBe(name);
    const svg = readFileSync(await download.path(), "utf8");
    for (const text of texts) expect(svg).toContain(text);
    const parse = (text) => new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror");
    expect(await page.evaluate(parse, svg)).toBeNull();
  }
});

test("names stay text, and the page ends with the scenario", async () => {
  const { page, figure, folder } = await report(SCENARIOS.growing);
  expect(await page.locator("h1").textContent()).toBe(MARKUP);
  expect(await figure("Strains").last().locator("> svg").textContent()).toContain(MARKUP);
  expect(await page.locator("img").count()).toBe(0);
  const scenario = readFileSync(join(folder, "scenario.yaml"), "utf8");
  expect(await page.locator("main > :last-child").textContent()).toBe(scenario);
});

test("the paper's page shows every verdict and draws no data points", async () => {
  const folder = scratch();
  biofilm(folder, "paper", "--out", ".", "--set", "film.tile=10");
  const { page, figure } = await open(folder);
  const { claims } = JSON.parse(readFileSync(join(folder, "claims.json"), "utf8"));
  const shown = await page.locator(".verdict").evaluateAll((all) => all.map(({ dataset }) => dataset.verdict));
  expect(shown).toEqual(claims.map(({ verdict }) => verdict));
  const closedForm = figure("The closed form: the control and four drugs");
  expect(await closedForm.locator('[aria-label="line"]').count()).toBe(5);
  expect(await closedForm.locator("circle").count()).toBe(0);
});
