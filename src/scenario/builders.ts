// The pieces that schemas are made of, and the reading of a document against one.
import * as z from "zod/mini";
import { InputError, quote, suggest } from "./errors.ts";
import { DIMENSIONS, type DimensionName, parseQuantity, splitQuantity } from "./units.ts";

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
}

export type Quantity = z.ZodMiniType<number, number | string>;

/** Attaches the text that editors show from the JSON Schema. */
export function described<T extends z.ZodMiniType>(schema: T, description: string, extra: object = {}): T {
  z.globalRegistry.add(schema, { description, ...extra });
  return schema;
}

/** A schema step that may throw an InputError, which becomes an issue at the value's path. */
export function reading<In, Out>(read: (value: In) => Out): z.ZodMiniTransform<Out, In> {
  return z.transform((value: In, context): Out => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: "custom", message: error.message, input: value });
      return z.NEVER;
    }
  }) as z.ZodMiniTransform<Out, In>;
}

const expected =
  (what: string) =>
  ({ input }: { input?: unknown }): string =>
    input === undefined ? `is missing. Give ${what}.` : `expected ${what}, but found ${quote(input)}.`;

const numberOrText = (): z.ZodMiniType<number | string, number | string> =>
  z.union([z.number(), z.string()], { error: expected("a number") });

export function checkRange(value: number, { min, max, whole }: Range, unit: string): number {
  if (whole && !Number.isInteger(value)) throw new InputError(`${value} is not a whole number.`);
  if (value >= min && value <= max) return value;
  const show = (x: number): string => (x >= 1e7 && !whole ? x.toExponential() : String(x));
  const after = unit === "" ? "" : ` ${unit}`;
  throw new InputError(`${show(value)}${after} is out of range. It must be from ${show(min)} to ${show(max)}${after}.`);
}

export function quantity(dimension: DimensionName, range: Range, description: string): Quantity {
  const { unit } = DIMENSIONS[dimension];
  const read = reading((value: number | string) => checkRange(parseQuantity(value, dimension), range, unit));
  return described(z.pipe(numberOrText(), read), unit === "" ? description : `${description} (${unit})`);
}

/** A drug's level: in mg/l, or as a multiple of its reference concentration. */
export interface Level {
  readonly amount: number;
  readonly relative: boolean;
}

export function level(description: string): z.ZodMiniType<Level, number | string> {
  const read = reading((value: number | string): Level => {
    const parts = typeof value === "string" ? splitQuantity(value) : undefined;
    return parts && /^[x×](\s*mic)?$/i.test(parts.unit)
      ? { amount: parts.amount, relative: true }
      : { amount: parseQuantity(value, "concentration"), relative: false };
  });
  return described(z.pipe(numberOrText(), read), `${description} (mg/l, or a multiple of the reference such as 4x)`);
}

/** One of a few words, in any case. */
export function choice<const T extends string>(words: readonly T[], description: string): z.ZodMiniType<T, T> {
  const lower = z.transform((value: unknown) => (typeof value === "string" ? value.trim().toLowerCase() : value));
  const error = ({ input }: { input?: unknown }): string =>
    `${quote(input)} is not known. ${suggest(String(input), words)}`;
  return described(z.pipe(lower, z.enum(words, { error })), description) as unknown as z.ZodMiniType<T, T>;
}

/** The `version` of a file that users write. */
export const firstVersion = (): z.ZodMiniLiteral<1> =>
  z.literal(1, { error: ({ input }) => `${quote(input)} is not a version that this release reads. It reads 1.` });

export const flag = (description: string): z.ZodMiniBoolean<boolean> =>
  described(z.boolean({ error: expected("true or false") }), description);

export const text = (description: string): z.ZodMiniString<string> =>
  described(z.string({ error: expected("text") }), description);

/** A name that ends up in file headers and on pages. YAML reads `name: 2024` as a number, so one is taken too. */
export function label(longest: number, description: string): z.ZodMiniType<string, string | number> {
  const read = reading((value: string | number): string => {
    const name = String(value).trim();
    if (name === "" || name.length > longest) throw new InputError(`a name has 1 to ${longest} characters.`);
    if (/[\p{Cc}\p{Cs}]/u.test(name) || name === "__proto__") throw new InputError(`${quote(name)} cannot be a name.`);
    return name;
  });
  return described(z.pipe(z.union([z.string(), z.number()], { error: expected("a name") }), read), description);
}

/** Keys whose blank value in YAML (`drugs:` and nothing more) means "the default". */
const blankable = new WeakSet<object>();

export function optional<T extends z.ZodMiniType>(schema: T): z.ZodMiniOptional<T> {
  const wrapped = z.optional(schema);
  blankable.add(wrapped);
  return wrapped;
}

export function withDefault<T extends z.ZodMiniType>(schema: T, value: z.input<T>): z.ZodMiniPrefault<T> {
  const wrapped = z.prefault(schema, value as z.core.util.NoUndefined<z.input<T>>);
  if (typeof value === "object") blankable.add(wrapped);
  return wrapped;
}

export function list<T extends z.ZodMiniType>(
  item: T,
  most: number,
  description: string,
): z.ZodMiniType<z.output<T>[], z.input<T>[]> {
  // The length is checked first, so that a huge list is refused without reading it.
  const counted = reading((value: unknown) => {
    if (Array.isArray(value) && value.length > most)
      throw new InputError(`${value.length} entries is over the limit of ${most}.`);
    return value;
  });
  const schema = z.pipe(counted, z.array(item, { error: expected("a list") }));
  return described(schema, description, { maxItems: most }) as unknown as z.ZodMiniType<z.output<T>[], z.input<T>[]>;
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

type Shape = Record<string, z.ZodMiniType>;
type Strict<S extends Shape> = z.ZodMiniObject<S, z.core.$strict>;

/** A set of keys; any other key is refused with a suggestion. */
export function section<S extends Shape>(
  shape: S,
  description: string,
): z.ZodMiniType<z.output<Strict<S>>, z.input<Strict<S>>> {
  const dropBlanks = z.transform((value: unknown) =>
    isMapping(value) && Object.values(value).includes(null)
      ? Object.fromEntries(Object.entries(value).filter(([key, entry]) => entry !== null || !blankable.has(shape[key])))
      : value,
  );
  const advice = (key: string): string =>
    /^\d/.test(key)
      ? "Inside { } a comma ends the value: write a decimal point, not a decimal comma."
      : suggest(key, Object.keys(shape));
  const object = z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? `unknown key. ${advice(issue.keys[0])}` : expected("a set of keys")(issue),
  });
  return described(z.pipe(dropBlanks, object), description) as unknown as z.ZodMiniType<
    z.output<Strict<S>>,
    z.input<Strict<S>>
  >;
}

function explain(issue: z.core.$ZodIssue, above: readonly PropertyKey[]): string[] {
  const path = [...above, ...issue.path];
  if (issue.code === "invalid_union") {
    // Of a value that may take several forms, speak of the form that it has.
    const wrongForm = (inner: z.core.$ZodIssue): boolean =>
      inner.path.length === 0 &&
      (inner.code === "invalid_type" || (inner.code === "invalid_union" && inner.errors.flat().every(wrongForm)));
    const meant = issue.errors.find((branch) => !branch.some(wrongForm));
    if (meant) return meant.flatMap((inner) => explain(inner, path));
  }
  if (issue.code === "unrecognized_keys") path.push(issue.keys[0].slice(0, 80));
  return [path.length === 0 ? issue.message : `${path.join(".")}: ${issue.message}`];
}

/** The document as the schema reads it, or an InputError with the path of each fault. */
export function readWith<T extends z.ZodMiniType>(schema: T, document: unknown): z.output<T> {
  const result = z.safeParse(schema, document);
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, 10).flatMap((issue) => explain(issue, []));
  throw new InputError(faults.slice(0, 10).join("\n"));
}
