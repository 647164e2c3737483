// A film from a stack has too many rows for YAML, so it is saved beside the scenario. src/input/image/packed.ts reads it.
import { gzipSync, strToU8 } from "fflate";
import { formatScenario } from "../scenario/text.ts";
import type { Picture, Scenario } from "../scenario/types.ts";

export const FILM_FILE = "film.json.gz";
export const FILM_FORMAT = 1;
/** Of a film in space that was written out. */
const MOST_ROWS_IN_YAML = 1000;

function pictureToSave({ film }: Scenario): Picture | undefined {
  if (film.shape !== "image") return undefined;
  const { rows, length, reading } = film.image;
  return reading || (length && rows.length > MOST_ROWS_IN_YAML) ? film.image : undefined;
}

/** The YAML of a scenario that is saved with its `filmFile`. */
export const savedScenario = (scenario: Scenario): string =>
  formatScenario(pictureToSave(scenario) ? { ...scenario, film: { ...scenario.film, image: FILM_FILE } } : scenario);

/** Nothing if the YAML holds the film. */
export function filmFile(scenario: Scenario): Uint8Array | undefined {
  const image = pictureToSave(scenario);
  return (
    image && gzipSync(strToU8(JSON.stringify({ format: FILM_FORMAT, tile: scenario.film.tile, image })), { mtime: 0 })
  );
}
