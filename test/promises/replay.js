import { expect, test } from "vitest";
import { ROOT, scratch } from "../cli.js";
import { lost } from "./lost.js";
import { furnish, recorded, session } from "./observe.js";

/** A user's folder, with the files of a release and today's package. */
export const userOf = (release) => furnish(scratch(), ROOT, release);

/** A test for each recorded case of a part that is `wanted`: today's package must do what the release did. */
export function replay(part, wanted) {
  for (const [release, cases] of recorded(part))
    for (const { title, lines, tolerance, seen } of cases.filter(wanted))
      test(`${part} of ${release}: ${title}`, () => {
        const now = session(userOf(release), lines);
        expect(lost(seen, now, tolerance), now.ends.map(({ said }) => said).join("")).toEqual([]);
      });
}
