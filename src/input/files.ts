// The one place where users' files are read and decoded.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { InputError, quote, withPlace } from "../scenario/errors.ts";
import { checkLimit, LIMITS } from "../scenario/limits.ts";
import { parseYaml } from "../scenario/text.ts";
import { decodeText } from "./decode.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EACCES: "permission to read it is denied",
};

/** The path of a file that a document in `folder` names. It stays relative, as messages show it. */
export const locate = (folder: string, name: string): string => (isAbsolute(name) ? name : join(folder, name));

/** For a name that finds its file on Windows or macOS, and not here. */
function spellingAdvice(path: string): string {
  if (sep === "/" && path.includes("\\")) return " Write / between folders.";
  const plain = (name: string): string => name.normalize().toLowerCase();
  try {
    const meant = readdirSync(dirname(path)).find((name) => plain(name) === plain(basename(path)));
    return meant === undefined || meant === basename(path) ? "" : ` Did you mean ${quote(meant)}?`;
  } catch {
    return "";
  }
}

/** The bytes of a file, refused unread if it has more than `limit`. */
export function readBytes(path: string, limit: number): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || stats.isCharacterDevice())
      throw new InputError(`${path}: is ${stats.isDirectory() ? "a folder" : "a device"}, but a file is needed.`);
    checkLimit(path, stats.size, limit, "bytes");
    const bytes = readFileSync(path);
    // A pipe has no size until it is read.
    checkLimit(path, bytes.length, limit, "bytes");
    return bytes;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? message}.${code === "ENOENT" ? spellingAdvice(path) : ""}`);
  }
}

/** A YAML or JSON file as plain values; an empty one is `{}`. `onNote` is told of what had to be assumed. */
export function readDocument(path: string, onNote?: (note: string) => void): unknown {
  const bytes = readBytes(path, LIMITS.scenarioBytes);
  const { text, encoding } = withPlace(path, () => decodeText(bytes));
  if (encoding === "windows-1252")
    onNote?.(`${path}: is not Unicode, so it is read as Windows-1252. If a name looks wrong, save it as UTF-8.`);
  const document = withPlace(path, () => parseYaml(text));
  if (document === null) onNote?.(`${path}: is empty, so every key has its default.`);
  return document ?? {};
}
