/** Keys whose words may change, so only their kind must stay. */
const PROSE = new Set(["version", "notes", "reading", "ours", "claim", "paper", "test", "separate", "label"]);

/**
 * These get four times the tolerance. The depth is read from a gradient down a single column, and another seed moves it
 * by over 10%. Producers may be few, and rounding takes one across the limit of energy that defines them.
 */
const TOUCHY = /oxygen_depth_um|producers/;

const kindOf = (value) => (value === null ? "null" : Array.isArray(value) ? "list" : typeof value);
const columnOf = (path) => path.replace(/\.\d+(?=\.|$)/g, "");

function largestByColumn(value, path, largest) {
  if (typeof value === "number")
    largest.set(columnOf(path), Math.max(Math.abs(value), largest.get(columnOf(path)) ?? 0));
  else if (value instanceof Object) for (const key in value) largestByColumn(value[key], `${path}.${key}`, largest);
  return largest;
}

/**
 * What `now` has lost of `was`, in words. Keys may be added, and columns at the end of a `header`. A number may move
 * by `tolerance` times the largest in its column. With a tolerance of null only keys, kinds and headers must stay,
 * and a scenario's file may hold any scenario.
 */
export function lost(was, now, tolerance = 0) {
  const largest = largestByColumn(was, "", new Map());
  function compare(one, other, path, key) {
    const unless = (kept) => (kept ? [] : `${path.slice(1)}: was ${JSON.stringify(one)}, is ${JSON.stringify(other)}`);
    if (tolerance === null && (one === null || other === null)) return unless(other !== undefined);
    if (kindOf(one) !== kindOf(other)) return unless(false);
    if (key === "header") return unless(`${other},`.startsWith(`${one},`));
    if (PROSE.has(key) && typeof one !== "number") return [];
    if (tolerance === null && key?.endsWith(".yaml")) return [];
    if (Array.isArray(one) && tolerance === null) return compare(one[0] ?? null, other[0] ?? null, `${path}.0`);
    if (Array.isArray(one) && one.length !== other.length) return unless(false);
    if (one instanceof Object)
      return Object.keys(one).flatMap((name) => compare(one[name], other[name], `${path}.${name}`, name));
    if (tolerance === null && key !== "status") return [];
    const isMeasured = typeof one === "number" && !["status", "seed", "rows"].includes(key);
    const room = (TOUCHY.test(path) ? 4 : 1) * tolerance * largest.get(columnOf(path));
    return unless(isMeasured ? Math.abs(one - other) <= room : one === other);
  }
  return [compare(was, now, "")].flat();
}
