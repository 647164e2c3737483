import { Command, CommanderError } from "commander";
import { VERSION } from "../model/version.ts";

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;
/** Errors whose message says all that the user needs. Any other is a bug, and gets its stack. */
const EXPLAINED = ["InputError", "RunError", "SolverError", "RoomError", "OutputError", "CommandError"];

export type Commands = Readonly<Record<string, () => Promise<{ define(command: Command): void }>>>;

/** Carries out the command line, and sets the exit code. */
export async function runProgram(commands: Commands): Promise<void> {
  const program = new Command("biofilm")
    .description("What will this antibiotic regimen do to this biofilm?")
    .version(VERSION)
    .exitOverride();

  // A reader that closes the pipe early, as `head` does, has what it wanted.
  for (const stream of [process.stdout, process.stderr])
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });

  try {
    // Only the command asked for is loaded, which keeps a short run short.
    const names = Object.hasOwn(commands, process.argv[2]) ? [process.argv[2]] : Object.keys(commands);
    for (const name of names) (await commands[name]()).define(program.command(name));
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    else {
      const { name, message, stack } = error as Error;
      console.error(`error: ${EXPLAINED.includes(name) ? message : stack}`);
      process.exitCode = name === "InputError" ? EXIT_BAD_INPUT : EXIT_FAILED;
    }
  }
}
