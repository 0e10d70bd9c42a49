import { layoutOf } from "../reflect/layout.js";
import { lineAndColumn, sourceText } from "../reflect/source.js";
import type { Registry } from "../registry.js";
import { DecodeError } from "../wire/errors.js";
import { explain, isFault } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { TextReader } from "./reader.js";
import { Scanner } from "./scanner.js";

export interface FromTextOptions {
  /** Knows the types inside an `Any`, and the extensions to read. */
  readonly registry?: Registry | undefined;
  /** Skips unknown fields and enum values, but not where the type was generated to reject them. */
  readonly ignoreUnknownFields?: boolean | undefined;
  /** How many levels of messages may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
}

/** Reads the text format. Throws a `DecodeError` that names the field, line and column when it is no such message. */
export function fromText<T>(type: MessageType<T>, text: string, options?: FromTextOptions): T {
  let scanner: Scanner | undefined;
  try {
    scanner = new Scanner(sourceText(text));
    return new TextReader(scanner, options).message(layoutOf(type), "") as T;
  } catch (error) {
    const place = scanner ? `, at ${lineAndColumn(scanner.text, scanner.start)}` : "";
    throw explain(DecodeError, type, isFault(error) ? { ...error, $fault: error.$fault + place } : error);
  }
}
