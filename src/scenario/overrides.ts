import { isMapping } from "./builders.ts";
import { InputError, quote } from "./errors.ts";

function setAt(holder: unknown, keys: readonly string[], depth: number, value: unknown): unknown {
  if (depth === keys.length) return value;
  const key = keys[depth];
  const above = keys.slice(0, depth).join(".");
  const isIndex = /^\d+$/.test(key);
  const present = holder ?? (isIndex ? [] : {});
  if (Array.isArray(present)) {
    if (!isIndex)
      throw new InputError(
        `${keys.join(".")}: ${above} is a list, so an index must follow it, as in ${above}.0.${key}.`,
      );
    if (Number(key) > present.length)
      throw new InputError(`${keys.join(".")}: ${above} has ${present.length} entries, counted from 0.`);
    const copy = [...present];
    copy[Number(key)] = setAt(present[Number(key)], keys, depth + 1, value);
    return copy;
  }
  if (!isMapping(present))
    throw new InputError(`${keys.join(".")}: ${above || "the scenario"} is ${quote(present)}, which has no keys.`);
  return { ...present, [key]: setAt(Object.hasOwn(present, key) ? present[key] : undefined, keys, depth + 1, value) };
}

/** A copy of `document` with each dotted path, such as `drugs.0.dosing.constant`, set in turn. */
export function applyOverrides(
  document: unknown,
  overrides: Iterable<readonly [path: string, value: unknown]>,
): unknown {
  let result = document;
  for (const [path, value] of overrides) {
    const keys = path.trim().split(".");
    if (keys.length > 32 || keys.some((key) => key === "" || key === "__proto__"))
      throw new InputError(`${quote(path)} is not a path such as film.height.`);
    result = setAt(result, keys, 0, value);
  }
  return result;
}
