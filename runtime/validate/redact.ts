// Data reaches an issue in two ways only: as a map's key in its path, and in what a converter throws.
import { asCheck, type Check, type Schema } from "./check.js";

export const REDACTED = "[REDACTED]";

/** Checks run synchronously, so one flag serves for everything below a redacted field. */
let isRedacting = false;

/** Runs a redacted field's schema, hiding its data from the issues. */
export function checkRedacted(inner: Schema | Check<unknown>): Check<unknown> {
  const check = asCheck(inner);
  return (payload) => {
    const before = isRedacting;
    isRedacting = true;
    try {
      check(payload);
    } finally {
      isRedacting = before;
    }
  };
}

/** The data, or "[REDACTED]" while a redacted field is being checked. */
export function unlessRedacted<T>(data: T): T | string {
  return isRedacting ? REDACTED : data;
}
