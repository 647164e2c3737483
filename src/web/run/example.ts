import { InputError, quote, suggest } from "../../scenario/errors.ts";
import { EXAMPLES, type Example } from "../../scenario/examples.ts";

/** The example of that name, or the first if the name is empty. */
export function findExample(given: string): Example {
  const wanted = given.trim().toLowerCase();
  const example = EXAMPLES.find(({ name }) => wanted === "" || name === wanted);
  if (example) return example;
  const names = EXAMPLES.map(({ name }) => name);
  throw new InputError(`${quote(given)} is not an example. ${suggest(given, names)}`);
}
