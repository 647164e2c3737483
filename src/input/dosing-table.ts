import { InputError } from "../scenario/errors.ts";

/** Measured levels as [hours, mg/l] in order of time, and a sentence for each row that was left out. */
export async function readDosingTable(path: string): Promise<{ points: [number, number][]; notes: string[] }> {
  throw new InputError(`${path}: dosing tables cannot be read yet. Write the points out under "table".`);
}
