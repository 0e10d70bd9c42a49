import { type AnyMessageType, type FieldRow, isMessageType, rowOf } from "./table.js";

/**
 * What the codec throws inside. It gathers its path while the stack unwinds, so that the hot path tracks nothing,
 * and `explain` turns it into an error at the top. It is plain data: two copies of the runtime understand each other's.
 */
export interface Fault {
  readonly $fault: string;
  /** Innermost first: field numbers, text such as `[2]`, and rows that no table has, as for an extension. */
  readonly path: (number | string | FieldRow)[];
  /** Data from the message, put before the reason unless the field is redacted. */
  readonly subject?: string;
  readonly cause?: unknown;
  /** A later part of the input could still mend it. */
  readonly provisional?: boolean;
}

export const MISSING = "a required field is missing";

export function isFault(error: unknown): error is Fault {
  return !!(error as Fault | undefined)?.$fault;
}

/** `tag` is 0 where there is no field to name. */
export function fault(tag: number, reason: string, details?: Partial<Fault>): Fault {
  return { $fault: reason, path: [tag >>> 3], ...details };
}

/** A value that is not what the field needs: `expected` is such as "a uint32". */
export function misfit(tag: number, value: unknown, expected: string): Fault {
  if (value === undefined) return fault(tag, `${MISSING}: expected ${expected}`);
  return fault(tag, `is not ${expected}`, { subject: show(value) });
}

/** Adds the field that holds the failed message. */
export function inField(error: unknown, tag: number): unknown {
  if (isFault(error)) error.path.push(tag >>> 3);
  return error;
}

/** Puts the index or key of a failed element in place of the element's own field number. */
export function inElement(error: unknown, tag: number, key: unknown): unknown {
  if (isFault(error)) error.path.splice(-1, 1, key === undefined ? 0 : `[${show(key).replace(/n$/, "")}]`);
  return inField(error, tag);
}

export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

/** Turns what the codec threw into an error that names the field. What the user's own code threw passes through. */
export function explain(Failure: ErrorConstructorWithCause, root: AnyMessageType, error: unknown): unknown {
  // The stack or the memory ran out.
  if (error instanceof RangeError) return new Failure(`${root.typeName}: too deep or too large`, { cause: error });
  if (!isFault(error)) return error;
  let place = "";
  let type: unknown = root;
  let redacted: true | undefined;
  for (const step of error.path.reverse()) {
    if (typeof step === "string") {
      place += redacted && step[0] === "[" ? "[REDACTED]" : step;
    } else if (step) {
      const row: FieldRow | undefined =
        typeof step === "object" ? step : isMessageType(type) ? rowOf(type, step) : undefined;
      place += row ? `.${row[1]}` : ` (field ${step})`;
      redacted ||= row?.[4]?.redact;
      type = row?.[2];
    }
  }
  const subject = error.subject ? `${redacted ? "[REDACTED]" : error.subject} ` : "";
  // As options, the fault passes on its `cause`.
  return new Failure(`${root.typeName}${place}: ${subject}${error.$fault}`, redacted ? {} : error);
}

type ErrorConstructorWithCause = new (message: string, options?: { cause?: unknown }) => Error;
