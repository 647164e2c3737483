/** Three significant digits, with a true minus sign and an exponent for the very small. */
export function figure(value: number): string {
  const short = Number(value.toPrecision(3));
  return (short !== 0 && Math.abs(short) < 1e-3 ? short.toExponential() : String(short)).replace(/^-/, "−");
}

export const survivalText = (log10: number | null): string =>
  log10 === null ? "none left" : (Math.round(100 * log10) / 100).toFixed(2).replace("-", "−");

export const hours = (time: number, duration: number): string => time.toFixed(duration < 2 ? 2 : 1);

/** The smallest of 1, 2, 5, 10, 20, … that is at least `value`. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value * (1 - 1e-9)) ?? 10);
}
