import { expect, test } from "vitest";
import { ROOT, scratch } from "../cli.js";
import { lost } from "./lost.js";
import { furnish, recorded, session } from "./observe.js";

/** A user's folder, with the files of a release and today's package. */
export const userOf = (release) => furnish(scratch(), ROOT, release);

/**
 * Tests that today's package does what each release did, in the quick cases or in the long ones. The examples are long,
 * and so is a case that an earlier release has too.
 */
export function replay(part, length) {
  const met = new Set();
  for (const [release, cases] of recorded(part))
    for (const { title, long, lines, tolerance, seen } of cases) {
      const isLong = long || part === "examples" || met.has(title);
      met.add(title);
      if (length !== (isLong ? "long" : "quick")) continue;
      test(`${part} of ${release}: ${title}`, () => {
        const now = session(userOf(release), lines);
        expect(lost(seen, now, tolerance), now.ends.map(({ said }) => said).join("")).toEqual([]);
      });
    }
}
