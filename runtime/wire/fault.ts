import type { CodecErrorOptions, ErrorCode, ErrorPosition } from "./errors.js";
import { type AnyMessageType, type FieldRow, isMessageType, rowOf } from "./table.js";

/**
 * What the codec throws inside. It gathers its path while the stack unwinds, so that the hot path tracks nothing,
 * and `explain` turns it into an error at the top. It is plain data: two copies of the runtime understand each other's.
 */
export interface Fault {
  /** The reason, in words. */
  readonly $fault: string;
  /** The default is `"invalid"`. */
  readonly code?: ErrorCode;
  /** Innermost first: field numbers, text such as `.oneof` or `[2]`, and rows that no table has, as for an extension. */
  readonly path: (number | string | FieldRow)[];
  /** The index or key behind each step such as `[2]`, innermost first. */
  keys?: unknown[];
  /** Data from the message, put before the reason unless the field is redacted. */
  readonly subject?: string;
  readonly cause?: unknown;
  readonly position?: ErrorPosition | undefined;
  /** A later part of the input could still fix the problem, by merging into the same message. */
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

/** A required field is absent. `detail` follows the reason, as in ": expected a string". */
export function missingField(tag: number, detail = ""): Fault {
  return fault(tag, MISSING + detail, { code: "required" });
}

/** A value that is not what the field needs: `expected` is such as "a uint32". */
export function invalidValue(tag: number, value: unknown, expected: string, code: ErrorCode = "invalid"): Fault {
  if (value === undefined) return missingField(tag, `: expected ${expected}`);
  return fault(tag, `is not ${expected}`, { code, subject: show(value) });
}

/** Adds the field that holds the failed message. */
export function inField(error: unknown, tag: number): unknown {
  if (isFault(error)) error.path.push(tag >>> 3);
  return error;
}

/** Puts the index or key of a failed element in place of the element's own field number. */
export function inElement(error: unknown, tag: number, key: unknown): unknown {
  if (isFault(error)) {
    error.path.splice(-1, 1, key === undefined ? 0 : `[${show(key).replace(/n$/, "")}]`);
    if (key !== undefined) error.keys = [...(error.keys ?? []), key];
  }
  return inField(error, tag);
}

/** A value as an error's text shows it: short, and without the contents of objects. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

/** Turns what the codec threw into an error that names the field. What the user's own code threw passes through. */
export function explain(Failure: ErrorClass, root: AnyMessageType, error: unknown): unknown {
  // The stack or the memory ran out.
  if (error instanceof RangeError) {
    return explain(Failure, root, fault(0, "too deep or too large", { code: "tooLarge", cause: error }));
  }
  if (!isFault(error)) return error;
  const path: unknown[] = [];
  let place = root.typeName;
  let type: unknown = root;
  let redacted: true | undefined;
  for (const step of error.path.reverse()) {
    if (typeof step === "string") {
      const isKey = step[0] === "[";
      place += isKey && redacted ? REDACTED : step;
      const key = !isKey ? step.slice(1) : redacted ? REDACTED : (error.keys?.pop() ?? step);
      // `JSON.stringify` throws on a bigint, and loggers call it on errors.
      path.push(typeof key === "bigint" ? `${key}` : key);
    } else if (step) {
      const row: FieldRow | undefined =
        typeof step === "object" ? step : isMessageType(type) ? rowOf(type, step) : undefined;
      place += row ? `.${row[1]}` : ` (field ${step})`;
      if (row) path.push(row[1]);
      redacted ||= row?.[4]?.redact;
      type = row?.[2];
    }
  }
  const subject = error.subject ? `${redacted ? REDACTED : error.subject} ` : "";
  // Spreading the fault passes on its `code`, `position` and `cause`. A cause may quote a redacted value.
  const details = { code: "invalid", ...error, path } as { cause?: unknown };
  if (redacted) delete details.cause;
  return new Failure(`${place}: ${subject}${error.$fault}`, details);
}

const REDACTED = "[REDACTED]";

type ErrorClass = new (message: string, details?: CodecErrorOptions) => Error;

/** Makes a reason from a position in words, such as "line 2, column 5". */
type Wording = (where: string) => string;

/** Kept apart from faults and errors, so that programs that only read binary do not bundle any of this. */
const wordings = /* @__PURE__ */ new WeakMap<ErrorPosition, Wording>();

/** The same fault at a position in JSON or text. With a `wording`, its reason names that position. */
export function positioned(error: Fault, at: ErrorPosition, wording?: Wording): Fault {
  const position = { ...at };
  if (wording) wordings.set(position, wording);
  return { ...error, position, $fault: wording?.(inWords(position)) ?? error.$fault };
}

/**
 * The text that the error would have at another position. It is for callers that read one piece of a larger text, and
 * report places in the whole.
 */
export function messageAt(error: Error & Pick<CodecErrorOptions, "position">, position: ErrorPosition): string {
  const wording = error.position && wordings.get(error.position);
  if (!wording) return error.message;
  return error.message.slice(0, -wording(inWords(error.position!)).length) + wording(inWords(position));
}

function inWords({ offset, line, column }: ErrorPosition): string {
  return line ? `line ${line}, column ${column}` : `byte ${offset}`;
}
