// An independent solution of the stencil's equations: plain arrays, f64, Gaussian elimination within the band.

/** Solves Σ_faces (x − x_neighbour) + extra(place) x = right(place) on the film; places outside it give 0. */
export function solveDirectly({ columns, rows, slices, contents }, extra, right) {
  const plane = rows * slices;
  const size = columns * plane;
  // Unknowns go column by column, so the band is as wide as a plane across x is large.
  const band = Array.from({ length: size }, () => new Float64Array(plane + 1));
  const values = new Float64Array(size);
  const placeOf = (unknown) => (unknown % plane) * columns + Math.floor(unknown / plane);
  for (let unknown = 0; unknown < size; unknown++) {
    const place = placeOf(unknown);
    band[unknown][0] += contents[place] ? extra(place) : 1;
    if (!contents[place]) continue;
    values[unknown] = right(place);
    for (const [step, period] of [
      [1, slices],
      [slices, plane],
      [plane, size],
    ]) {
      if ((unknown % period) + step >= period || !contents[placeOf(unknown + step)]) continue;
      band[unknown][0] += 1;
      band[unknown + step][0] += 1;
      band[unknown][step] = -1;
    }
  }
  for (let unknown = 0; unknown < size; unknown++) {
    for (let step = 1; step <= plane && unknown + step < size; step++) {
      const factor = band[unknown][step] / band[unknown][0];
      if (factor === 0) continue;
      for (let at = step; at <= plane; at++) band[unknown + step][at - step] -= factor * band[unknown][at];
      values[unknown + step] -= factor * values[unknown];
    }
  }
  const solution = new Float64Array(size);
  for (let unknown = size - 1; unknown >= 0; unknown--) {
    for (let step = 1; step <= plane && unknown + step < size; step++)
      values[unknown] -= band[unknown][step] * values[unknown + step];
    values[unknown] /= band[unknown][0];
    solution[placeOf(unknown)] = values[unknown];
  }
  return solution;
}

export function fluidFaces({ columns, slices, contents }, place) {
  const [x, z, plane] = [place % columns, Math.floor(place / columns) % slices, columns * slices];
  return [
    x > 0 && place - 1,
    x + 1 < columns && place + 1,
    z > 0 && place - columns,
    z + 1 < slices && place + columns,
    place >= plane && place - plane,
    place + plane,
  ].filter((other) => other !== false && contents[other] === 0).length;
}

/** Newton's method on an OpenProblem, with its demand in plain row order. The start changes only how long it takes. */
export function solveOpenDirectly(
  shape,
  demand,
  start,
  { firstRate, firstSaturation, secondRate, secondSaturation },
  boundaryLayer = 0,
) {
  const tie = (place) => fluidFaces(shape, place) / (0.5 + boundaryLayer);
  let u = start;
  for (let change = 1; change > 1e-9; ) {
    const term = (place, power) =>
      demand[place] *
      (firstRate / (1 + firstSaturation * u[place]) ** power + secondRate / (1 + secondSaturation * u[place]) ** power);
    const next = solveDirectly(
      shape,
      (place) => tie(place) + term(place, 2),
      (place) => tie(place) + (term(place, 2) - term(place, 1)) * u[place],
    );
    change = next.reduce(
      (most, value, place) => Math.max(most, Math.abs(value - u[place]) / (Math.abs(value) + 1e-14)),
      0,
    );
    u = next;
  }
  return u;
}
