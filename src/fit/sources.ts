// Where a question's files come from. In Node that is disk.ts; elsewhere there are none.
import { InputError } from "../scenario/errors.ts";
import { resolveScenario } from "../scenario/resolve.ts";
import type { Scenario } from "../scenario/types.ts";
import type { Fit } from "./result.ts";

/** All of a fit that a question needs: fitted.yaml and ensemble.json. */
export type Fitted = Pick<Fit, "scenario" | "ensemble">;

export interface Sources {
  /** The path of a file that a document in `folder` names. */
  locate(folder: string, name: string): string;
  isFolder(path: string): boolean;
  /** A YAML or JSON file as plain values, with the folder that it is in. */
  read(path: string): { document: unknown; folder: string };
  readFit(folder: string): Promise<Required<Fitted>>;
  /** A scenario with each file's content in place of its name. */
  inline(document: unknown, folder: string): Promise<unknown>;
}

/** `onNote` is told of what had to be assumed in reading. */
export type OpenSources = (onNote?: (note: string) => void) => Sources;

function refuse(path: string): never {
  throw new InputError(
    `${path}: names a file, which cannot be read here. Use "biofilm-deb/node", or give its content.`,
  );
}

export const noFiles: OpenSources = () => ({
  ...{ locate: (_, name) => name, isFolder: () => false, read: refuse, readFit: refuse },
  inline: async (document) => document,
});

export const resolveFrom = async (sources: Sources, document: unknown, folder: string): Promise<Scenario> =>
  resolveScenario(await sources.inline(document, folder));
