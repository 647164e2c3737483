import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { biofilm, scratch } from "../cli.js";

test("playground writes the same page to a new folder and to standard output, and refuses a folder's name", () => {
  const folder = scratch();
  expect(biofilm(folder, "playground", "--out", "new/page.html").stdout).toContain("new/page.html");
  expect(biofilm(folder, "playground", "--out", "-").stdout).toBe(readFileSync(join(folder, "new/page.html"), "utf8"));
  for (const out of ["new", "other/", ""])
    expect(biofilm(folder, "playground", "--out", out, "--force").status).toBe(2);
});
