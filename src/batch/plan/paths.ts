// Dotted paths into a scenario, such as drugs.0.dosing.constant.

export type Setting = readonly [path: string, value: unknown];

export const depthOf = (path: string): number => path.split(".").length;

/** The rest of `path` below `above`: "" if they are the same, and undefined if it is not within it. */
export function below(above: string, path: string): string | undefined {
  if (path === above) return "";
  return path.startsWith(`${above}.`) ? path.slice(above.length + 1) : undefined;
}

export function valueAt(document: unknown, path: string): unknown {
  let value = document;
  for (const key of path === "" ? [] : path.split(".")) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = Reflect.get(value, key);
  }
  return value;
}

export const isScalar = (value: unknown): value is string | number | boolean =>
  ["string", "number", "boolean"].includes(typeof value);

/** A value as a table's cell or a label shows it. */
export const showValue = (value: unknown): string => (isScalar(value) ? String(value) : JSON.stringify(value));
