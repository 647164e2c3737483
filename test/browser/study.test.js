// The playground's tab that goes from a table to a prediction.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { biofilm, ROOT, scratch } from "../cli.js";
import { workbook } from "../tables/workbook.js";
import { alerts, button, download, eventually, field, MARKUP, TABLE, useSite } from "./site.js";

const site = useSite();
beforeAll(() => expect(biofilm(site.folder, "playground").status).toBe(0));

/** For a piece of work on a busy machine. */
const WORK = { timeout: 240_000 };
const ROWS = TABLE.split("\n").map((line) => line.split(",").map((cell) => (/^[\d.e]+$/.test(cell) ? +cell : cell)));

async function open(options = {}, tab = "Your data") {
  const page = await site.open(site.urlOf("playground.html"), { reducedMotion: "reduce", offline: true, ...options });
  await eventually(() => page.locator("#yaml").inputValue()).not.toBe("");
  await page.getByRole("tab", { name: tab }).click();
  return page;
}

const give = (page, name, content) =>
  field(page, "Table file").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
const settled = (page) => eventually(() => page.locator(".busy:visible").count()).toBe(0);
const readAs = (page) => page.locator("#columns td:last-child").allInnerTexts();

async function enter(page, label, value) {
  await field(page, label).fill(String(value));
  await field(page, label).press("Enter");
}

/** The dots of the table's plot, by the label of their dosing. */
async function plotted(page) {
  await page.locator("#read-result figure > svg").first().waitFor();
  const { legend, panels } = JSON.parse(await page.locator("#read-result .chart-data").first().textContent());
  const dotsOf = (colour) => panels[0].marks.find(({ options }) => options.fill === colour).data;
  return Object.fromEntries(legend.map(({ label, colour }) => [label, dotsOf(colour)]));
}

async function work(page, name, step) {
  await button(page, name).click();
  await page.locator(`#${step}-result figure > svg, #${step}-state .alert:not(:empty)`).first().waitFor(WORK);
  expect(await alerts(page)).toBe("");
}

/** Unpacks a download, and runs the commands that it lists. */
async function repeat(page, name) {
  const folder = scratch();
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(await download(page, name, folder))))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  const read = (path) => readFileSync(join(folder, path), "utf8");
  for (const [, command] of read("README.txt").matchAll(/^biofilm (.*)/gm))
    expect(biofilm(folder, ...command.split(" ")), command).toMatchObject({ status: 0 });
  return read;
}

test("a CSV file is fitted, predicted, optimised and watched, and the commands give the same", {
  timeout: 900_000,
}, async () => {
  const page = await open();
  await give(page, "my counts.csv", TABLE);
  await work(page, "Fit", "fit");
  for (const [label, value] of Object.entries({
    "Follow for": 6,
    "Film thickness": 150,
    "Level or peak": 7,
    "Doses every": 3,
  }))
    await enter(page, label, value);
  await work(page, "Predict", "predict");
  await field(page, "Fewest cells at the end").selectOption("in broth");
  await enter(page, "Budget (AUC)", 12);
  await enter(page, "Most doses", 2);
  await work(page, "Find the best regimen", "optimize");

  const read = await repeat(page, "Download fit");
  // A browser rounds exp and log otherwise than Node, which a search carries into the later digits of its answer.
  const numbersIn = (text) => text.match(/-?\d[\d.]*(e[-+]?\d+)?/g).map(Number);
  for (const path of ["fit/fitted.yaml", "broth/prediction.csv", "film/prediction.csv", "best/best.yaml"]) {
    const near = numbersIn(read(path)).map((number) => expect.closeTo(number, 3 - Math.log10(Math.abs(number) + 0.1)));
    expect(numbersIn(read(`again/${path}`)), path).toEqual(near);
  }
  const json = (path) => JSON.parse(read(`again/${path}`));
  const mic = json("fit/fit.json").derived.find(({ label }) => label.endsWith("MIC")).value;
  expect(await page.locator("#fit-result").innerText()).toContain(`${Number(mic.toPrecision(3))} mg/l`);
  const ends = ["broth", "film"].map((name) => json(`${name}/prediction.json`).end.median);
  expect(ends[0]).toBeLessThan(ends[1]);
  const columns = page.locator("#predict-result .charts > div");
  expect(await columns.locator("dd:first-of-type").first().innerText()).toBe(ends[0].toFixed(2));
  expect(await columns.last().innerText()).toMatch(new RegExp(`film of 150 µm.*at 6 h\\s+${ends[1].toFixed(2)}`, "s"));
  expect(await page.locator("#predict-result li").first().innerText()).toMatch(/^In a film.*far from the truth/);
  const { best } = json("best/optimize.json");
  expect(best.drugs[0].auc_mg_h_l).toBeLessThanOrEqual(12);

  const report = await site.open(pathToFileURL(await download(page, "Download report", scratch())).href);
  expect(await report.locator("figure > svg").count()).toBe(5);
  expect(await report.locator("main").innerText()).toContain(ends[1].toFixed(2));

  for (const [name, dosing] of [
    ["Watch this regimen", { peak: 7, every: 3 }],
    ["Watch the best regimen", best.drugs[0].dosing],
  ]) {
    await button(page, name).click();
    expect(await page.evaluate(() => sim.ready.then(() => sim.resolvedScenario))).toMatchObject({
      ...{ system: "lattice", duration: 6, film: { height: 150 }, detachment: { maxHeight: 150 } },
      drugs: [{ name: "tobramycin", dosing }],
    });
    expect(await page.locator("#of-fit").isVisible()).toBe(true);
    await button(page, "Play").click();
    await eventually(() => page.evaluate(() => sim.time)).toBeGreaterThan(0);
    await page.getByRole("tab", { name: "Your data" }).click();
  }

  const shown = () =>
    Promise.all(["fit", "predict", "optimize"].map((step) => page.locator(`#${step}-result figure`).count()));
  await enter(page, "Level or peak", "");
  expect(await shown()).toEqual([1, 0, 2]);
  await button(page, "Predict").click();
  expect(await alerts(page)).toBe("tobramycin: Level or peak: needs a number.");
  await field(page, "Time unit").selectOption("d");
  expect(await shown()).toEqual([0, 0, 0]);
  expect(await button(page, "Download fit").isDisabled()).toBe(true);
});

test("a workbook asks for its sheet, and markup in its name and cells stays text", { timeout: 600_000 }, async () => {
  const page = await open({ viewport: { width: 340, height: 700 } });
  const marked = ROWS.map((row, at) => [at > 0 ? MARKUP : row[0], ...row.slice(1), at > 0 ? MARKUP : `${MARKUP} note`]);
  await give(page, `${MARKUP}.xlsx`, workbook({ [MARKUP]: marked, other: ROWS }));
  await eventually(() => alerts(page)).toMatch(/several sheets.*Choose one with “Sheet”/);
  await field(page, "Sheet").selectOption(MARKUP);
  await work(page, "Fit", "fit");
  await enter(page, "Follow for", 2);
  await work(page, "Predict", "predict");
  expect(await page.locator("#table-name").innerText()).toBe(`${MARKUP}.xlsx`);
  for (const id of ["columns", "read-result", "fit-result", "dosing-form", "predict-result"])
    expect(await page.locator(`#${id}`).innerText(), id).toContain(MARKUP);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  const fields = page.locator("#study :is(input, select, textarea)");
  expect(await fields.evaluateAll((all) => all.every((one) => one.labels.length === 1 || one.ariaLabel))).toBe(true);
  const report = await site.open(pathToFileURL(await download(page, "Download report", scratch())).href);
  for (const one of [page, report])
    expect([await one.locator("img").count(), await one.evaluate(() => window.injected)]).toEqual([0, undefined]);
});

test("roles, units and dilutions are corrected by hand, and the study says so to the command line", async () => {
  const page = await open();
  const cells = ["a\tb\tc\td", "0\t0\t50\t4", "0\t30\t20\t5", "500\t0\t50\t4", "500\t30\t80\t2"];
  await page.getByLabel("Or paste cells").fill(cells.join("\n"));
  await eventually(() => alerts(page)).toMatch(/the role “/);
  expect(await button(page, "Fit").isDisabled()).toBe(true);
  const roles = { a: "concentration", b: "time", c: "counts or survival", d: "dilution" };
  for (const [name, role] of Object.entries(roles)) await field(page, `Role of ${name}`).selectOption(role);
  await field(page, "Time unit").selectOption("min");
  await field(page, "Concentration unit").selectOption("ng/ml");
  await enter(page, "Volume plated", "100 µl");
  await settled(page);
  expect(await alerts(page)).toBe("");
  expect((await readAs(page)).join("|")).toMatch(
    /^concentration, in ng\/ml\|time, in min\|counts, diluted.*\|dilution/,
  );
  const dots = await plotted(page);
  expect(Object.keys(dots)).toEqual(["untreated", "0.5 mg/l"]);
  expect(dots["0.5 mg/l"][1]).toEqual([0.5, expect.closeTo(Math.log10(80e2 / 0.1), 5)]);

  const folder = scratch();
  const files = unzipSync(readFileSync(await download(page, "Download study", folder)));
  mkdirSync(join(folder, "data"));
  for (const [path, bytes] of Object.entries(files)) writeFileSync(join(folder, path), bytes);
  expect(biofilm(folder, "fit", "study.yaml", "--check").stdout).toContain(",0.5,0.5,4.90309,");

  await button(page, "Use the simulated example").click();
  await settled(page);
  expect(await field(page, "Time unit").inputValue()).toBe("");
  expect((await plotted(page))["8 mg/l"].at(-1)[0]).toBe(24);
});

test(
  "a retyped cell and a second fit keep what was set, and an assumed unit is said with each result",
  WORK,
  async () => {
    const page = await open();
    const box = page.getByLabel("Or paste cells");
    await box.fill(TABLE.replace("(mg/l)", "(xMIC)"));
    await field(page, "Time unit").selectOption("d");
    await work(page, "Fit", "fit");
    await field(page, "Given as").selectOption("short course");
    await enter(page, "Follow for", 2);
    await box.press("Control+End");
    await box.press("Backspace");
    expect(await field(page, "Time unit").inputValue()).toBe("d");
    await work(page, "Fit", "fit");
    await work(page, "Predict", "predict");
    expect(await page.locator("#predict-result").innerText()).toMatch(/taken as 1 mg\/l.*survival at 2 h/s);
    await enter(page, "Ends at", 1e9);
    await button(page, "Predict").click();
    await eventually(() => alerts(page)).toMatch(/^Ends at: /);
    await box.fill("");
    expect(await button(page, "Download fit").isDisabled()).toBe(true);
    await box.fill(TABLE);
    await give(page, "other.csv", TABLE);
    expect(await box.inputValue()).toBe("");
    expect(await page.locator("#of-fit").getAttribute("hidden")).toBe("");
  },
);

test("a bad table is refused with its place and cause, and takes the last one's plot away", async () => {
  const page = await open();
  await give(page, "good.csv", TABLE);
  await plotted(page);
  for (const [content, message] of [
    [TABLE.replace("tobramycin,4,", "tobramycin,4 kg,"), /^bad\.csv: line \d+: "4 kg" is not a concentration/],
    ["time (h),CFU/ml\n0,1e6\n2,1e4\n4,1e3", /concentration of "bad" is not known.*“One level for all”\.$/],
    ["", /^bad\.csv: holds no table/],
    [Uint8Array.of(0x50, 0x4b, 3, 4, 0, 0), /^bad\.csv: .*(workbook|XLSX)/],
  ]) {
    await give(page, "bad.csv", content);
    await eventually(() => alerts(page)).toMatch(message);
    expect(await button(page, "Fit").isDisabled()).toBe(true);
  }
  expect(await page.locator("#read-result figure").count()).toBe(0);
});

test("a dropped file opens the tab, and a fit shows progress and frees its workers on Cancel", async () => {
  const page = await open({}, "Simulation");
  expect(await page.locator("#usual-options").innerHTML()).toBe("");
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "dropped.csv"));
      return transfer;
    },
    readFileSync(join(ROOT, "examples/time-kill.csv"), "utf8"),
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await button(page, "Fit").click();
  await page.getByText(/^Working on .*: \d+ of \d+$/).waitFor(WORK);
  expect(page.workers().length).toBeGreaterThan(2);
  await button(page, "Cancel").click();
  await eventually(() => page.workers().length).toBe(1);
  expect(await page.locator("#fit-state").innerText()).toBe("Cancelled.");
  expect([await button(page, "Fit").isEnabled(), await button(page, "Download fit").isEnabled()]).toEqual([
    true,
    false,
  ]);
});
