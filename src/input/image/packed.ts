// The film.json.gz of a run's folder, which src/output/film-file.ts writes.
import { gunzipSync } from "node:zlib";
import { isMapping } from "../../scenario/builders.ts";
import { InputError, quote } from "../../scenario/errors.ts";
import { LIMITS } from "../../scenario/limits.ts";

const FORMAT = 1;

function contentOf(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(gunzipSync(bytes, { maxOutputLength: LIMITS.imageBytes }).toString());
  } catch {
    return undefined;
  }
}

/** The picture, which the schema has still to check. */
export function readPacked(bytes: Uint8Array, tile: number): unknown {
  const content = contentOf(bytes);
  if (isMapping(content) && typeof content.format === "number" && content.format > FORMAT)
    throw new InputError(`has format version ${content.format}, from a later release. This one reads ${FORMAT}.`);
  if (!isMapping(content) || content.format !== FORMAT || !isMapping(content.image))
    throw new InputError("is no film that a run saved, or it is damaged. If it is a compressed image, unpack it.");
  if (content.image.reading !== undefined && content.tile !== tile)
    throw new InputError(
      `was resampled to tiles of ${quote(content.tile)} µm, but film.tile is ${tile} µm. For another tile, set film.image to the TIFF file.`,
    );
  return content.image;
}
