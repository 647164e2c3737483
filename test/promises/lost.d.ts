// What a program typed against `Was` would miss in `Now`, as a union of paths. It is `never` if all is kept.
// `Way` is "gives" for what the program reads, and "takes" for what it passes. A union of words may grow.
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Kind<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends object
        ? object
        : T;
type Needed<T> = { [Key in keyof T]-?: object extends Pick<T, Key> ? never : Key }[keyof T];
type Call = (...parameters: never) => unknown;
type Other<Way> = Way extends "gives" ? "takes" : "gives";

/** `Made` are the types that a program gets from the library and only hands back, so they may need more keys. */
export type Lost<Was, Now, Way, Made, Path extends string> =
  Same<Was, Now> extends true
    ? never
    : [Way, [Was] extends [Made] ? true : false] extends ["takes", true]
      ? never
      : [Way, [Kind<Now>] extends [Kind<Was>] ? true : false] extends ["gives", false]
        ? `${Path} is of another kind`
        : Each<Was, Now, Way, Made, Path>;

/** A form of an object is kept if any of today's forms keeps it. */
type Each<Was, Now, Way, Made, Path extends string> = Was extends object
  ? Best<Tried<Was, Extract<Now, object>, Way, Made, Path>, Path>
  : Was extends Now
    ? never
    : `${Path} has lost a value`;
type Tried<Was, Now, Way, Made, Path extends string> = Now extends object ? [Inside<Was, Now, Way, Made, Path>] : never;
type Best<Tries extends [unknown], Path> = [Tries] extends [never]
  ? Path
  : [Extract<Tries, [never]>] extends [never]
    ? Tries[0]
    : never;

type Inside<Was, Now, Way, Made, Path extends string> =
  Same<Was, Now> extends true
    ? never
    : [Was, Now] extends [Promise<infer A>, Promise<infer B>] | [CustomEvent<infer A>, CustomEvent<infer B>]
      ? Lost<A, B, Way, Made, Path>
      : [Was, Now] extends [readonly (infer A)[], readonly (infer B)[]]
        ? Lost<A, B, Way, Made, `${Path}[]`>
        : [Was, Now] extends [infer A extends Call, infer B extends Call]
          ?
              | Lost<ReturnType<A>, ReturnType<B>, Way, Made, `${Path}()`>
              | Keys<ByPlace<A>, ByPlace<B>, Other<Way>, Made, Path>
          : Keys<Was, Now, Way, Made, Path>;

type ByPlace<F extends Call> = Omit<Parameters<F>, keyof unknown[]>;

type Keys<Was, Now, Way, Made, Path extends string> =
  | {
      [Key in keyof Was & string]: Key extends keyof Now
        ? Lost<Was[Key], Now[Key], Way, Made, `${Path}.${Key}`>
        : `${Path}.${Key} is gone`;
    }[keyof Was & string]
  | Named<Was, Now, Way, Made, Path>
  | (Way extends "takes" ? `${Path}.${Exclude<Needed<Now>, Needed<Was>> & string} is now needed` : never);

/** An index signature hides the named keys beside it. */
type Named<Was, Now, Way, Made, Path extends string> = string extends keyof Was
  ? Keys<Literal<Was>, Literal<Now>, Way, Made, Path>
  : never;
type Literal<T> = { [Key in keyof T as string extends Key ? never : Key]: T[Key] };

export type None<Paths extends never> = Paths;
