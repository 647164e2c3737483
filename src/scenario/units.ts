import { InputError, quote } from "./errors.ts";

interface Dimension {
  /** The unit of a bare number. */
  readonly unit: string;
  readonly examples: string;
  /** Size of each unit in the bare one, by its spelling after `normalise`. */
  readonly factors: Readonly<Record<string, number>>;
}

const spelled = (...groups: [string, number][]): Record<string, number> =>
  Object.fromEntries(groups.flatMap(([names, factor]) => names.split(" ").map((name) => [name, factor])));

const HOURS = spelled(
  ["h hr hrs hour hours", 1],
  ["min mins minute minutes", 1 / 60],
  ["s sec secs second seconds", 1 / 3600],
  ["d day days", 24],
  ["wk week weeks", 168],
);
const MICRONS = spelled(
  ["um micron microns micrometer micrometers micrometre micrometres", 1],
  ["nm", 1e-3],
  ["mm", 1e3],
  ["cm", 1e4],
  ["m", 1e6],
);
const MILLIGRAMS = spelled(["g", 1e3], ["mg", 1], ["ug mcg", 1e-3], ["ng", 1e-6], ["pg", 1e-9]);
const LITRES = spelled(["l", 1], ["dl", 0.1], ["ml", 1e-3], ["ul", 1e-6]);

function ratios(above: Record<string, number>, below: Record<string, number>): Record<string, number> {
  return Object.fromEntries(
    Object.entries(above).flatMap(([top, a]) =>
      Object.entries(below).map(([bottom, b]) => [`${top}/${bottom}`, a / b]),
    ),
  );
}

const raised = (units: Record<string, number>, power: number): Record<string, number> =>
  Object.fromEntries(Object.entries(units).map(([name, size]) => [power === 1 ? name : name + power, size ** power]));

const perTime = (power: number): Record<string, number> => ratios({ "": 1, "1": 1 }, raised(HOURS, power));

export const DIMENSIONS = {
  number: { unit: "", examples: "no unit", factors: { "%": 0.01 } },
  /** In a file's own numbers, of which a percentage would be a guess. */
  plain: { unit: "", examples: "no unit", factors: {} },
  time: { unit: "h", examples: "s, min, h or d", factors: HOURS },
  length: { unit: "µm", examples: "nm, µm, mm or cm", factors: MICRONS },
  concentration: { unit: "mg/l", examples: "mg/l, µg/ml, ng/ml or g/l", factors: ratios(MILLIGRAMS, LITRES) },
  exposure: {
    unit: "mg·h/l",
    examples: "mg·h/l or µg·h/ml",
    factors: ratios(
      Object.fromEntries(
        Object.entries(MILLIGRAMS).flatMap(([mass, size]) =>
          ["·h", "*h", ".h", "h"].map((hour) => [mass + hour, size]),
        ),
      ),
      LITRES,
    ),
  },
  perConcentration: { unit: "l/mg", examples: "l/mg or ml/µg", factors: ratios(LITRES, MILLIGRAMS) },
  diffusivity: {
    unit: "µm²/s",
    examples: "µm²/s, cm²/s or m²/s",
    factors: ratios(raised(MICRONS, 2), { s: 1, sec: 1, min: 60, h: 3600, hr: 3600, d: 86400 }),
  },
  rate: { unit: "/h", examples: "/s, /min, /h or /d", factors: perTime(1) },
  erosion: {
    unit: "/(µm·h)",
    examples: "a bare number, in /(µm·h)",
    factors: spelled(["/(um·h) 1/(um·h) /(um*h) /(umh) /um/h 1/um/h", 1]),
  },
  density: {
    unit: "CFU/ml",
    examples: "CFU/ml, CFU/µl or CFU/l",
    factors: ratios({ cfu: 1e-3, cells: 1e-3, "": 1e-3 }, LITRES),
  },
  perTimeSquared: { unit: "/h²", examples: "/h² or /d²", factors: perTime(2) },
  perTimeCubed: { unit: "/h³", examples: "/h³ or /d³", factors: perTime(3) },
} as const satisfies Record<string, Dimension>;

export type DimensionName = keyof typeof DIMENSIONS;

/** One spelling for µ, μ and u, for ², ^2 and 2, and for `mg/l`, `mg per L` and `mg L-1`. */
function normalise(unit: string): string {
  return unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/μ/g, "u")
    .replace(/−/g, "-")
    .replace(/\^/g, "")
    .replace(/\bper\b/g, "/")
    .replace(/[\s·*]*([a-z]+)-([123])$/, (_, name: string, power: string) => `/${name}${power === "1" ? "" : power}`)
    .replace(/\s/g, "");
}

/** The size of `unit` in the dimension's bare unit, or undefined if it is not one of its units. */
export function unitFactor(unit: string, dimension: DimensionName): number | undefined {
  const factors: Dimension["factors"] = DIMENSIONS[dimension].factors;
  const name = normalise(unit);
  return Object.hasOwn(factors, name) ? factors[name] : undefined;
}

/** Splits `"3,13 µg/mL"` into 3.13 and its unit. `5 × 10^5` and `10⁶` are numbers too. */
export function splitQuantity(text: string): { amount: number; unit: string } {
  const plain = text
    .trim()
    .replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+/, (raised, at: number, all: string) =>
      all.endsWith("10", at) ? `^${raised.normalize("NFKC")}` : raised,
    )
    .replaceAll("−", "-")
    .replace(/^(?:([\d.,]+)\s*[x×*·]\s*)?10\^(?=[+-]?\d)/i, (_, digits = "1") => `${digits}e`);
  const match = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(.*)$/is.exec(plain);
  if (!match) throw new InputError(`${quote(text)} is not a number.`);
  const [, digits, unit] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [thousands, decimal] = [digits.replace(",", ""), digits.replace(",", ".")];
    throw new InputError(`${quote(text)} could mean ${thousands} or ${decimal}. Write one of those.`);
  }
  return { amount: Number(digits.replace(",", ".")), unit };
}

/** Reads a bare number, or a string with a unit, into the dimension's bare unit. */
export function parseQuantity(value: number | string, dimension: DimensionName): number {
  const { amount, unit } = typeof value === "number" ? { amount: value, unit: "" } : splitQuantity(value);
  const factor = unit === "" ? 1 : unitFactor(unit, dimension);
  if (factor === undefined) {
    const molar = dimension === "concentration" && /^[munp]?(m|mol\/m?l)$/.test(normalise(unit));
    const cause = molar ? "is molar, and the molar mass is not known here" : "does not fit here";
    throw new InputError(`the unit ${quote(unit)} in ${quote(value)} ${cause}. Use ${DIMENSIONS[dimension].examples}.`);
  }
  // Through 15 digits, so that "0.2 mm" and 200 are the same scenario to the last bit.
  const converted = factor === 1 ? amount : Number((amount * factor).toPrecision(15));
  if (!Number.isFinite(converted)) throw new InputError(`${quote(value)} is not a finite number.`);
  return converted + 0;
}
