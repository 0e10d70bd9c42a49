import { checkSource, positionIn } from "../reflect/source.js";
import type { Registry } from "../registry.js";
import { DecodeError } from "../wire/errors.js";
import { explain, isFault, positioned } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { locate } from "./locate.js";
import { JsonParser } from "./parser.js";
import { planOf } from "./plan.js";
import { JsonReader } from "./reader.js";
import { JsonScanner } from "./scanner.js";

/** The options of `fromJson` and `fromJsonString`. */
export interface FromJsonOptions {
  /** Knows the types inside an `Any`, and the extensions to read. */
  readonly registry?: Registry | undefined;
  /** Fails on a missing key, as tsc does for an object literal. `null` says that a field is unset. */
  readonly complete?: boolean | undefined;
  /** Skips unknown keys and enum values, but not where the type was generated to reject them. */
  readonly ignoreUnknownFields?: boolean | undefined;
  /** How many levels of messages may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
  /**
   * How many messages, lists, maps and byte arrays the input may build, counting the empty ones that absent fields get.
   * Set it for input that you do not trust. By default there is no limit.
   */
  readonly maxValues?: number | undefined;
}

/** Reads parsed ProtoJSON. Throws a `DecodeError` that names the field if the JSON does not fit the type. */
export function fromJson<T>(type: MessageType<T>, json: unknown, options?: FromJsonOptions): T {
  try {
    return new JsonReader(options).message(planOf(type), json) as T;
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}

/** Reads the text of ProtoJSON. Unlike `JSON.parse`, it rounds no 64-bit integer, and fails on a repeated key. */
export function fromJsonString<T>(type: MessageType<T>, text: string, options?: FromJsonOptions): T {
  let scanner: JsonScanner | undefined;
  try {
    const reader = new JsonReader(options);
    scanner = new JsonScanner(checkSource(text));
    const message = new JsonParser(scanner, reader).message(planOf(type));
    scanner.end();
    return message as T;
  } catch (error) {
    if (!scanner || !isFault(error) || error.position) throw explain(DecodeError, type, error);
    throw explain(DecodeError, type, positioned(error, positionIn(text, locate(text, planOf(type), error))));
  }
}
