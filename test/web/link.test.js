import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fragmentOf, scenarioIn } from "../../src/web/playground/link.ts";

test("any text comes back from its link, and a link that is cut short is refused", () =>
  fc.assert(
    fc.asyncProperty(fc.string({ unit: "grapheme" }), fc.integer({ min: 1, max: 8 }), async (text, cut) => {
      const fragment = await fragmentOf(text);
      expect(fragment).toMatch(/^#scenario=[\w-]+$/);
      expect(await scenarioIn(fragment)).toBe(text);
      await expect(scenarioIn(fragment.slice(0, -cut))).rejects.toThrow(/damaged/);
    }),
    { seed: 1, numRuns: 50 },
  ));

test("a link that is too long is neither made nor read", async () => {
  const noise = createHash("shake256", { outputLength: 20_000 }).digest("hex");
  await expect(fragmentOf(noise)).rejects.toThrow(/link: .* limit of 16,000/);
  await expect(scenarioIn(`#scenario=${noise}`)).rejects.toThrow(/link: .* limit of 16,000/);
});

test("any other fragment is not a link", async () => {
  expect(await scenarioIn("#race")).toBeUndefined();
});
