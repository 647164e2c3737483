// Pages and links of each release, as test/promises/record.mjs saw them.
import { expect, test } from "vitest";
import { biofilm } from "../cli.js";
import { STILL } from "../promises/cases.js";
import { lost } from "../promises/lost.js";
import { embedding, recorded } from "../promises/observe.js";
import { eventually, useSite } from "./site.js";

const site = useSite();

test.each(recorded("page"))("a page written for %s hears and reads the same", async (_, { scenario, embedded }) => {
  const page = await site.show('<script src="biofilm-element.js"></script>');
  expect(lost(embedded, await embedding(page, scenario), STILL)).toEqual([]);
});

test.each(recorded("page"))("a link shared from %s opens in the playground", async (_, { link, linked }) => {
  biofilm(site.folder, "playground", "--force");
  const page = await site.open(site.urlOf("playground.html") + link, { reducedMotion: "reduce" });
  await eventually(async () => lost(linked, await page.evaluate(() => sim.resolvedScenario))).toEqual([]);
});
