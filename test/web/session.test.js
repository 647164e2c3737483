import { expect, onTestFinished, test, vi } from "vitest";
import { simulate } from "../../src/model/simulate.ts";
import { EXAMPLES } from "../../src/scenario/examples.ts";
import { PAGE_LIMITS, parsePageScenario } from "../../src/web/run/limits.ts";
import { Session } from "../../src/web/run/session.ts";

const start = (scenario) => Session.start({ scenario }, "wasm");

test.for([
  ["film: { width: 2000, height: 501 }", /^film: 1,002,000 tiles/],
  ["step: 1 s", /^step: 86,400 steps/],
  ["{ step: 5 s, output: { every: 5 s } }", /^output.every: 17,280 output rows/],
  ["drugs: [{ name: colistin, dosing: { peak: 1, halfLife: 1, every: 30 s } }]", /^drugs: 2,880 doses/],
  ["#".repeat(PAGE_LIMITS.characters + 1), /^scenario: 100,001 characters/],
])("a page refuses what the command line would take: %#", async ([text, message]) => {
  await expect(start(text)).rejects.toThrow(message);
});

test("every example fits a page", () => {
  for (const { text } of EXAMPLES) expect(() => parsePageScenario(text)).not.toThrow();
});

test("a film that grows past the page's lattice is stopped", async () => {
  const limit = vi.spyOn(PAGE_LIMITS, "latticeTiles", "get").mockReturnValue(4000);
  onTestFinished(() => limit.mockRestore());
  const session = await start({
    film: { shape: "scattered", width: 8, count: 1 },
    oxygen: { bulk: 6 },
    initial: { hazard: 0 },
    parameters: { degradationEffect: 0 },
    step: 0.5,
    duration: 200,
  });
  expect(session.frame().summary).toBeNull();
  expect(() => {
    while (!session.frame().summary) session.advance(Number.POSITIVE_INFINITY);
  }).toThrow(/The grown film: .* limit of 4,000/);
});

test("a refused dose leaves the run as it was", async () => {
  const session = await start({ film: { width: 20, height: 5 } });
  session.frame();
  await expect(session.addDose("colistn", { constant: 1 })).rejects.toThrow(/Did you mean "colistin"/);
  await expect(session.addDose("colistin", { peak: 1, halfLife: 1, every: 0.005 })).rejects.toThrow(/web page/);
  await expect(session.addDose("colistin", { constant: 1, from: 0 })).rejects.toThrow(/must start after/);
  const { scenario, rows } = session.frame();
  expect([scenario, rows]).toEqual([undefined, []]);
});

test.each(["in-broth", "in-film"])(
  "a new drug in %s is the laboratory's, and the run can be repeated",
  async (example) => {
    const session = await Session.start({ example }, "wasm");
    session.advance(1);
    await session.addDose("colistin", { peak: 30, halfLife: 2 });
    let frame;
    do {
      session.advance(Number.POSITIVE_INFINITY);
      frame = session.frame();
    } while (!frame.summary);
    expect(frame.scenario.drugs[1]).toMatchObject({ kill: { restingRate: 1 }, toxicity: 0 });
    expect(frame.summary.log10_survival).toBeLessThan(-1);
    expect((await simulate(frame.scenario)).summary.log10_survival).toBeCloseTo(frame.summary.log10_survival, 6);
  },
);

test("a film's length counts toward the page's limit", async () => {
  const scenario = { film: { width: 200, length: 200, height: 50 } };
  await expect(Session.start({ scenario }, "wasm")).rejects.toThrow(/2,000,000 tiles.*too large for a web page/);
});
