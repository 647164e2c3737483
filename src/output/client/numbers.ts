// Numbers as a drawing shows them.
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** 0.01, 10,000 or 2×10⁻⁷. Plot's own labels for a log axis would be 10m and 200n. */
export function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 0.000999 && size < 999_999))
    return value.toLocaleString("en-US", { maximumSignificantDigits: 6 }).replace("-", "−");
  const [digits, power] = value.toExponential(3).split("e").map(Number);
  const raised = String(power).replace(/./g, (sign) => (sign === "-" ? "⁻" : RAISED[Number(sign)]));
  return `${digits === 1 ? "" : `${digits}×`}10${raised}`;
}

/** 1, 2 or 5 times a power of ten, and no more than `most`. */
export function roundLength(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
}

export const timeLabel = (time_h: number): string => `${Number(time_h.toPrecision(5))} h`;
