// The maps of a run.
import type { Result } from "../../model/results.ts";
import { strainClasses, TYPE_CLASSES } from "../classes.ts";
import { type Html, html } from "../html.ts";
import { type Layer, MapSet, pictureOf, type Uniform } from "../map.ts";
import { type Quantity, quantitiesOf, SURVIVAL } from "../quantities.ts";
import { scaleFor, strainCodes } from "../raster.ts";
import { asUniform } from "./uniform.ts";

/** One scale serves every snapshot, so that colours can be compared along the slider. */
export function quantityLayer(maps: MapSet, quantity: Quantity, wide = false): Layer {
  const { title, label, over, of, mayBeLog = false } = quantity;
  const fields = maps.snapshots.map((snapshot) => maps.reduce(of(snapshot), !wide));
  const values = fields.map((field) => field.values);
  const key = { label, over, ...scaleFor(values, mayBeLog) };
  return { title, wide, key, pictures: fields.map((field) => pictureOf(field, key)) };
}

export function runMaps({ snapshots, scenario }: Result): Html {
  const maps = new MapSet(snapshots);
  const layers: Layer[] = [{ title: "Cell types", wide: true, key: { classes: TYPE_CLASSES } }];
  if (snapshots[0].survival) {
    const caption = "Under expected death no cell is removed: each counts with its chance of being alive.";
    layers.unshift({ ...quantityLayer(maps, SURVIVAL, true), caption });
  }
  if (snapshots[0].strains) {
    const key = { classes: strainClasses(scenario) };
    layers.push({ title: "Strains", wide: true, key, pictures: maps.codes(strainCodes) });
  }
  const uniform: Uniform[] = [];
  for (const quantity of quantitiesOf(snapshots, scenario, 2)) {
    const words = asUniform(snapshots, quantity);
    if (words) uniform.push(words);
    else layers.push(quantityLayer(maps, quantity));
  }
  const skipped = html`<p class="kind">These maps show one tile in ${maps.stride} along each side. The files in snapshots/ have every tile.</p>`;
  return html`${maps.stride > 1 && skipped}${maps.render(layers, uniform)}`;
}
