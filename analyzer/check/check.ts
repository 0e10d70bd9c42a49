import { UsageError } from "../../support/errors.js";
import type { CheckOptions, CheckResult } from "./options.js";

export type { CheckOptions, CheckResult };

/**
 * Finds the places where tsc would stay silent after a change to a schema, such as casts and `any`, as the command
 * `strictproto check` does. Rejects when a tsconfig or the baseline cannot be read.
 */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  if (options.updateBaseline && options.baseline === undefined) {
    throw new UsageError("--update-baseline needs --baseline FILE.");
  }
  // Loaded only now, so that a config which imports "strictproto" does not load the compiler.
  const { checkOnce } = await import("./once.js");
  return checkOnce(options);
}
