import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { Command } from "commander";
import { checkNotThere, writeFiles } from "../../output/files.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { playgroundPage } from "../../web/playground/page.ts";

function playground({ out, force, quiet }: { out: string; force?: boolean; quiet?: boolean }): void {
  if (out === "-") {
    process.stdout.write(playgroundPage());
    return;
  }
  if (/(^|[\\/])$/.test(out) || (existsSync(out) && statSync(out).isDirectory()))
    throw new InputError(`--out ${quote(out)}: names a folder. Name a file, such as playground.html.`);
  checkNotThere([out], force);
  writeFiles(dirname(out), [[basename(out), playgroundPage()]]);
  if (!quiet) console.log(`Wrote ${out}. Open it in a browser; it needs no server and no network.`);
}

export function define(command: Command): void {
  command
    .description("write a self-contained web page to explore the model in")
    .option("--out <file>", "file to write, or - for standard output", "playground.html")
    .option("--force", "replace the file if it is there")
    .option("--quiet", "print nothing but errors")
    .action(playground);
}
