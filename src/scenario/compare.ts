/** The first path at which two plain documents differ, with the two values there. */
export function firstDifference(
  one: unknown,
  other: unknown,
  path = "",
): { path: string; one: unknown; other: unknown } | undefined {
  if (one === other) return undefined;
  if (typeof one !== "object" || typeof other !== "object" || one === null || other === null)
    return { path, one, other };
  for (const key of new Set([...Object.keys(one), ...Object.keys(other)])) {
    const found = firstDifference(Reflect.get(one, key), Reflect.get(other, key), path === "" ? key : `${path}.${key}`);
    if (found) return found;
  }
  return undefined;
}
