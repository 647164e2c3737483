// What the commands share: results go to stdout, progress and messages to stderr.
import { Presets, SingleBar } from "cli-progress";

/** The command did not do all that was asked, though its input was sound. It exits with 1. */
export class CommandError extends Error {
  override name = "CommandError";
}

export const printNote = (note: string): void => console.error(`note: ${note}`);

/** Labels and values in two columns. */
export function printLines(lines: readonly (readonly [string, string])[]): void {
  const width = Math.max(...lines.map(([label]) => label.length));
  console.log(lines.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`).join("\n"));
}

export interface ProgressBar {
  /** `status` follows the bar, as in "12 of 24 h". */
  update(fraction: number, status: string): void;
  stop(): void;
}

/** A bar with the time left on a terminal, and a line now and then in a log. */
export function progressBar(quiet: boolean | undefined): ProgressBar {
  const format = "{bar} {percentage}%  {status}  {eta_formatted} left";
  const bar = new SingleBar(
    { format, barsize: 24, noTTYOutput: true, notTTYSchedule: 5000, etaBuffer: 100, clearOnComplete: false },
    Presets.shades_classic,
  );
  let started = false;
  return {
    update(fraction, status) {
      if (quiet) return;
      if (started) bar.update(fraction, { status });
      else bar.start(1, fraction, { status });
      started = true;
    },
    stop: () => bar.stop(),
  };
}

/** Runs `work` with a signal that SIGINT and SIGTERM abort. A second one ends the process at once. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const names = ["SIGINT", "SIGTERM"] as const;
  const stop = (name: string): void => controller.abort(new CommandError(`Stopped by ${name}.`));
  for (const name of names) process.once(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, stop);
  }
}
