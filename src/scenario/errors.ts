import { closest, distance } from "fastest-levenshtein";

/** Something the user gave is wrong. The message names the place and the cause; the command exits with 2. */
export class InputError extends Error {
  override name = "InputError";
}

/** A value as it is shown inside a message: quoted, and cut if long. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return "a set of keys";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** `Did you mean "x"?` for a near miss, otherwise the list of choices. */
export function suggest(given: string, choices: readonly string[]): string {
  if (choices.length === 0) return "There is none to choose from.";
  const plain = (text: string): string =>
    text
      .slice(0, 80)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const wanted = plain(given);
  const candidates = choices.map(plain);
  const nearest = closest(wanted, candidates);
  const near = distance(wanted, nearest) <= Math.max(nearest.length > 3 ? 2 : 1, nearest.length / 4);
  const match = near ? nearest : candidates.find((choice) => wanted.length > 3 && choice.startsWith(wanted));
  return match === undefined
    ? `Choose from: ${choices.join(", ")}.`
    : `Did you mean "${choices[candidates.indexOf(match)]}"?`;
}

/** Runs `read`, which may be async, and puts `place` (a file, a variant) before the message of any InputError from it. */
export function withPlace<T>(place: string, read: () => T): T {
  const placed = (error: unknown): never => {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  };
  try {
    const value = read();
    return value instanceof Promise ? (value.catch(placed) as T) : value;
  } catch (error) {
    return placed(error);
  }
}
