import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { isMapping } from "../scenario/builders.ts";
import { LIMITS } from "../scenario/limits.ts";
import { FILM_FILE, FILM_FORMAT } from "./film-file.ts";

/** A saved scenario with its film put back. Throws if that cannot be read. */
export function withSavedFilm(document: Record<string, unknown>, folder: string): unknown {
  const { film } = document;
  if (!isMapping(film) || film.image !== FILM_FILE) return document;
  const text = gunzipSync(readFileSync(join(folder, FILM_FILE)), { maxOutputLength: LIMITS.imageBytes }).toString();
  const { format, image } = JSON.parse(text);
  if (format !== FILM_FORMAT) throw new Error(`${FILM_FILE} has format version ${format}.`);
  return { ...document, film: { ...film, image } };
}
