import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatCsv } from "../../src/output/csv.ts";
import { writeFiles, writeFilesInBackground } from "../../src/output/files.ts";
import { storedStream } from "../../src/output/snapshots/stored.ts";
import { scratch } from "../cli.js";

describe.each([
  ["at once", async (folder, files) => writeFiles(folder, files)],
  ["in the background", writeFilesInBackground],
])("files written %s", (_, write) => {
  test("are whole, however many files and parts there are", async () => {
    const folder = scratch();
    const names = Array.from({ length: 40 }, (_, index) => `in/${index}`);
    const files = names.map((name, index) => [name, Array(40 * index).fill("µ")]);
    expect(await write(folder, files)).toEqual(names);
    for (const [name, parts] of files) expect(readFileSync(join(folder, name), "utf8")).toBe(parts.join(""));
  });

  test("leave the earlier ones, and no draft, if one cannot be made or written", async () => {
    const folder = scratch();
    await write(folder, [["a", "old"]]);
    function* failing() {
      yield ["a", "new"];
      throw new Error("not made");
    }
    await expect(write(folder, failing())).rejects.toThrow("not made");
    const blocked = ["a", "a/b", "c"].map((name) => [name, "new"]);
    await expect(write(folder, blocked)).rejects.toThrow(/^Cannot write .*b: a part of the path is a file/);
    expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
  });
});

test.each([1, 512, 16383, 16384, 50_000])("zlib reads a stored stream of %i floats, and its checksum", (length) => {
  for (const byteAt of [() => 255, (_, at) => Math.imul(at, 0x9e3779b1) >>> 24]) {
    const bytes = new Uint8Array(4 * length + 4).map(byteAt);
    const stream = Buffer.concat(storedStream(new Float32Array(bytes.buffer, 4)));
    expect(inflateSync(stream).equals(bytes.subarray(4))).toBe(true);
  }
});

test("in a CSV, numbers stay as they are and text cannot run", () => {
  const rows = [-1e-9, null, "-1+x", 'a,"b"'].map((cell) => ({ "=name": cell, time: 2 }));
  expect(formatCsv(rows)).toBe(`"'=name",time\n-1e-9,2\n,2\n"'-1+x",2\n"a,""b""",2\n`);
});
