import { inspect } from "node:util";
import { InputError, messageOf, reasonOf, UsageError } from "../support/errors.js";

/** Prints an error without a stack trace, unless STRICTPROTO_DEBUG is set, and returns the exit code for it. */
export function report(error: unknown): number {
  process.stderr.write(`${describe(error)}\n`);
  return error instanceof UsageError ? 2 : 1;
}

/** A reader may stop early, as `head` does. Without a listener, Node would end the command with a stack trace. */
export function endQuietlyWhenReaderLeaves(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // `decode` and `encode` add a listener of their own, and report their errors themselves.
    if (error.code === "EPIPE" || process.stdout.listenerCount("error") > 1) return;
    process.exit(report(new InputError(`cannot write the output: ${reasonOf(error)}.`)));
  });
}

export function describe(error: unknown): string {
  if (process.env["STRICTPROTO_DEBUG"]) return inspect(error);
  if (error instanceof InputError) return `error: ${error.message}`;
  return `error: strictproto failed unexpectedly: ${messageOf(error)}\nSet STRICTPROTO_DEBUG=1 for details.`;
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
