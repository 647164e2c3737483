// The manual's links lead somewhere, and its commands and flags are the product's.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS } from "../src/cli/commands/all.ts";
import { biofilm, ROOT } from "./cli.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const filesIn = (folder, ending) =>
  readdirSync(join(ROOT, folder), { recursive: true }).flatMap((name) =>
    name.endsWith(ending) ? `${folder}/${name}` : [],
  );
const found = (text, pattern) => Array.from(text.matchAll(pattern), ([, match]) => match);

const PAGES = ["README.md", ...filesIn("docs", ".md")];
const MANUAL = PAGES.map(read).join("\n");

const prose = (page) => read(page).replace(/^```[\s\S]*?^```/gm, "");
/** As GitHub makes them from the headings. */
const anchorsOf = (page) =>
  found(prose(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link of %s leads to a file and a heading", (page) => {
  const broken = found(prose(page), /\]\((?!https:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? posix.join(posix.dirname(page), file) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test("the README lists every page, and the source names no other", () => {
  expect(found(read("README.md"), /^\| \[.*?\]\((.*?)\)/gm).sort()).toEqual(PAGES.slice(1).sort());
  const named = found(filesIn("src", ".ts").map(read).join("\n"), /(docs\/[\w-]+\.md)/g);
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});

test.each(Object.keys(COMMANDS))(
  "the manual names each flag of %s, and uses only flags and examples that exist",
  (name) => {
    const flags = found(biofilm(ROOT, name, "--help").stdout, /^ {2}(--[a-z-]+)/gm);
    expect(flags).toContain("--out");
    expect(found(MANUAL, /(--[a-z-]+)/g)).toEqual(expect.arrayContaining(flags));
    const words = found(MANUAL, new RegExp(`^biofilm ${name} ([^#\\n]*)`, "gm")).flatMap((line) => line.split(" "));
    expect(words.filter((word) => word.startsWith("--") && !flags.includes(word))).toEqual([]);
    expect(words.filter((word) => word.startsWith("examples/") && !existsSync(join(ROOT, word)))).toEqual([]);
  },
);
