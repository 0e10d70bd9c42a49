import { layoutOf } from "../reflect/layout.js";
import { checkSource, positionIn } from "../reflect/source.js";
import type { Registry } from "../registry.js";
import { DecodeError } from "../wire/errors.js";
import { explain, isFault, positioned } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { TextReader } from "./reader.js";
import { Scanner } from "./scanner.js";

/** The options of `fromText`. */
export interface FromTextOptions {
  /** Knows the types inside an `Any`, and the extensions to read. */
  readonly registry?: Registry | undefined;
  /** Skips unknown fields and enum values, but not where the type was generated to reject them. */
  readonly ignoreUnknownFields?: boolean | undefined;
  /** How many levels of messages may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
  /**
   * How many messages, lists, maps and byte arrays the input may build, counting the empty ones that absent fields get.
   * Set it for input that you do not trust. By default there is no limit.
   */
  readonly maxValues?: number | undefined;
}

/** Reads the text format. Throws a `DecodeError` that names the field, line and column if the text is not valid. */
export function fromText<T>(type: MessageType<T>, text: string, options?: FromTextOptions): T {
  let scanner: Scanner | undefined;
  try {
    scanner = new Scanner(checkSource(text));
    return new TextReader(scanner, options).message(layoutOf(type), "") as T;
  } catch (error) {
    if (!scanner || !isFault(error)) throw explain(DecodeError, type, error);
    const wording = (where: string): string => `${error.$fault}, at ${where}`;
    throw explain(DecodeError, type, positioned(error, positionIn(text, scanner.start), wording));
  }
}
