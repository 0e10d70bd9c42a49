import { layoutOf } from "../reflect/layout.js";
import type { Registry } from "../registry.js";
import { EncodeError } from "../wire/errors.js";
import { explain } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import type { AnyMessageType } from "../wire/table.js";
import { Lines } from "./lines.js";
import { TextWriter } from "./writer.js";

/** The options of `toText` and `debugString`. */
export interface ToTextOptions {
  /** Knows the types inside an `Any`, and the extensions to print. */
  readonly registry?: Registry | undefined;
  /** Prints unknown fields by number. `fromText` cannot read those back. */
  readonly printUnknownFields?: boolean | undefined;
  /** Prints everything on one line, with no newline at its end. */
  readonly singleLine?: boolean | undefined;
  /**
   * Limits the nesting inside an `Any`, an extension or unknown fields, which have to be decoded. The default is 100.
   */
  readonly maxDepth?: number | undefined;
}

/** The message in the text format. Throws an `EncodeError` that names the field when a value does not fit. */
export function toText<T>(type: MessageType<T>, message: NoInfer<T>, options?: ToTextOptions): string {
  return print(type, message, options, false);
}

/** For logs: the text format with `[REDACTED]` for each redacted field, and for an `Any` of an unknown type. */
export function debugString<T>(type: MessageType<T>, message: NoInfer<T>, options?: ToTextOptions): string {
  return print(type, message, options, true);
}

function print(type: AnyMessageType, message: unknown, options: ToTextOptions | undefined, redacts: boolean): string {
  try {
    const lines = new Lines(options?.singleLine === true);
    new TextWriter(lines, options ?? {}, redacts).message(layoutOf(type), message);
    return lines.text();
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
