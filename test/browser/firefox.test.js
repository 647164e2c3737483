// Playwright cannot drive Debian's Firefox, so the page drives itself and reports through `dump`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { simulate } from "../../dist/index.js";
import { biofilm, scratch } from "../cli.js";
import { findProgram } from "./chromium.js";
import { SMALL, TABLE } from "./site.js";

const PREFERENCES = { "browser.dom.window.dump.enabled": true, "network.dns.disabled": true };

/** Runs in the page. */
async function visit(scenario, table) {
  const part = (id) => document.getElementById(id);
  const until = async (holds) => {
    while (!holds()) {
      const alert = document.querySelector(".alert:not(:empty, noscript *)") ?? sim.error;
      if (alert) throw new Error(alert.textContent ?? alert.message);
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };
  await until(() => sim.time > 0 && part("study-tab").onclick);
  Object.assign(sim, { scenario, speed: Number.POSITIVE_INFINITY });
  await until(() => sim.ended);
  const { summary } = sim;
  part("study-tab").click();
  part("pasted").value = table;
  part("pasted").dispatchEvent(new Event("input"));
  await until(() => !part("start-fit").disabled);
  part("start-fit").click();
  await until(() => !part("asking").hidden);
  document.querySelector("#culture-form input").value = 4;
  part("start-predict").click();
  await until(() => !part("watch-predict-part").hidden);
  const charts = document.querySelectorAll("#predict-result figure > svg").length;
  return { summary, charts, fit: part("fit-result").textContent };
}

test("in Firefox the playground simulates on WASM, fits a table and predicts", { timeout: 400_000 }, async () => {
  const [folder, profile] = [scratch(), scratch()];
  const page = join(folder, "playground.html");
  expect(biofilm(folder, "playground").status).toBe(0);
  appendFileSync(
    page,
    `<script>const tell = (value) => dump("\\nRESULT" + JSON.stringify(value) + "\\n");
    onerror = (error) => tell({ error });
    (${visit})(...${JSON.stringify([SMALL, TABLE])}).then(tell, (error) => tell({ error: String(error) }));</script>`,
  );
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const firefox = spawn(
    findProgram("BIOFILM_FIREFOX", ["firefox-esr", "firefox"]),
    ["--headless", "--no-remote", "--offline", "--profile", profile, pathToFileURL(page).href],
    { stdio: ["ignore", "pipe", "ignore"], env: { ...process.env, HOME: profile }, detached: true },
  );
  const closed = once(firefox, "close");
  onTestFinished(async () => {
    // Its whole group, or a content process would still be writing to the profile as that is removed.
    if (firefox.exitCode === null && firefox.signalCode === null) process.kill(-firefox.pid, "SIGKILL");
    await closed;
  });
  let result = { error: "Firefox ended without a result." };
  for await (const line of createInterface(firefox.stdout)) {
    if (!line.startsWith("RESULT")) continue;
    result = JSON.parse(line.slice("RESULT".length));
    break;
  }
  firefox.stdout.resume();
  expect(result.error).toBeUndefined();
  expect(result.summary.backend).toBe("wasm");
  expect(result.summary.log10_survival).toBeCloseTo((await simulate(SMALL)).summary.log10_survival, 1);
  expect(Number(/MIC\s*([\d.]+) mg\/l/.exec(result.fit)[1])).toBeCloseTo(1, 0);
  expect(result.charts).toBe(2);
});
