// The verdicts as a page, as JSON and as text.

import { rounded } from "../model/results.ts";
import { VERSION } from "../model/version.ts";
import { type Html, html, table } from "../output/html.ts";
import { renderPage } from "../output/page.ts";
import { toExample } from "../scenario/examples.ts";
import type { Claim, Verdict } from "./claim.ts";
import type { Reproduction } from "./reproduce.ts";
import { SCENARIO_FILES, type Setting } from "./scenarios.ts";

export const TITLE = "The results of the paper, recomputed";

export const claimsOf = ({ sections }: Reproduction): Claim[] => sections.flatMap(({ claims }) => claims);

export const failuresOf = (claims: readonly Claim[]): Claim[] => claims.filter(({ verdict }) => verdict === "fails");

export const settingTexts = (settings: readonly Setting[]): string[] =>
  settings.map(([path, value]) => `${path}=${JSON.stringify(value)}`);

export function tally(claims: readonly Claim[]): string {
  const count = (wanted: Verdict): number => claims.filter(({ verdict }) => verdict === wanted).length;
  return `Claims: ${claims.length}. Holding: ${count("holds")}. Known differences: ${count("known difference")}. Failing: ${count("fails")}.`;
}

export function paperNotes({ settings }: Reproduction): string[] {
  return [
    "Every toxicity here is illustrative, not fitted to measurements. Nothing here is compared with an experiment.",
    ...(settings.length > 0 ? [`The shipped scenarios were changed: ${settingTexts(settings).join(", ")}.`] : []),
  ];
}

const SIGNS: Readonly<Record<Verdict, string>> = { holds: "✓", "known difference": "≠", fails: "✗" };

const claimTable = (claims: readonly Claim[]): Html =>
  table(
    ["No.", "Claim, and its test", "The paper", "Ours", "Separate implementation", "Verdict"],
    claims.map(({ id, claim, test, paper, ours, separate, verdict }) => [
      id,
      html`<div class="claim">${claim}<div class="kind">${test}</div></div>`,
      paper,
      ours,
      separate ?? "–",
      html`<span class="verdict" data-verdict="${verdict}">${SIGNS[verdict]} ${verdict}</span>`,
    ]),
  );

export function paperPage(reproduction: Reproduction): string {
  const claims = claimsOf(reproduction);
  const scenarios = Object.entries(SCENARIO_FILES).map(
    ([name, file]) =>
      html`<details><summary>examples/paper/${name}.yaml</summary><pre>${toExample(name, file).text}</pre></details>`,
  );
  return renderPage({
    kind: "reproduction",
    title: TITLE,
    notes: paperNotes(reproduction),
    body: html`<p>Birnir, Carpio, Cebrián and Vidal, <cite>Dynamic energy budget approach to evaluate antibiotic effects on
biofilms</cite> (arXiv:1705.07679). Our values and the verdicts were computed for this page. The separate implementation
solves the same equations by other methods.</p>
<h2>Verdicts</h2>
<p><strong>${tally(claims)}</strong></p>
${claimTable(claims)}
${reproduction.sections.map(({ title, body }) => html`<h2>${title}</h2>\n${body}\n`)}
<h2>Scenarios</h2>
${scenarios}`,
  });
}

export function claimsJson(reproduction: Reproduction): string {
  const claims = claimsOf(reproduction).map((claim) => ({
    ...claim,
    values: claim.values.map((value) => rounded(value, 7)),
  }));
  const set = settingTexts(reproduction.settings);
  return `${JSON.stringify({ version: VERSION, set, passed: failuresOf(claims).length === 0, claims }, null, 2)}\n`;
}

/** The table for a terminal, with each claim's values under it. A failure also shows its test. */
export function claimsText(claims: readonly Claim[]): string {
  const entries = claims.map(({ id, claim, paper, ours, separate, test, verdict }) => {
    const values = [`paper: ${paper}`, `ours: ${ours}`, ...(separate === null ? [] : [`separate: ${separate}`])];
    const lines = [claim, values.join("  |  "), ...(verdict === "fails" ? [`test: ${test}`] : [])];
    return `${id.padEnd(4)}${verdict.padEnd(18)}${lines.join(`\n${" ".repeat(24)}`)}`;
  });
  return `${entries.join("\n")}\n\n${tally(claims)}`;
}
