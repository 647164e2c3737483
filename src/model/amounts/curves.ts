// Reading survival off a run at chosen times, which need not fall on its steps.

/** The length of the step that starts at a time. Few different lengths are fastest. */
export type Stepping = (time: number) => number;

/** Populations that are stepped together. */
export interface Followed {
  /** The cells of each at the start. */
  readonly initial: Float64Array;
  /** The cells of each that count, `stride` apart. `advance` keeps them up to date. */
  readonly counted: Float64Array;
  readonly stride: number;
  advance(time: number, hours: number): void;
}

/** For each population, its log10 survival at `times`. Within a step the logarithm is taken as linear. */
export function survivalCurves(
  { initial, counted, stride, advance }: Followed,
  times: readonly number[],
  stepping: Stepping,
): Float64Array[] {
  const last = times.reduce((latest, one) => Math.max(latest, one), 0);
  const [origins, before] = [initial.map(Math.log10), counted.slice()];
  const curves = Array.from(initial, () => new Float64Array(times.length));
  let [time, hours] = [0, 0];
  for (const [index, until] of [...times.entries()].sort((one, other) => one[1] - other[1])) {
    while (until - time > 1e-6 * hours) {
      hours = Math.min(stepping(time), last - time);
      before.set(counted);
      advance(time, hours);
      time += hours;
    }
    const back = time - until > 1e-6 * hours ? (time - until) / hours : 0;
    for (let place = 0; place < curves.length; place++) {
      const [start, end] = [Math.log10(before[place * stride]), Math.log10(counted[place * stride])];
      const value = back > 0 && Number.isFinite(start + end) ? end + back * (start - end) : end;
      curves[place][index] = value - origins[place];
    }
  }
  return curves;
}
