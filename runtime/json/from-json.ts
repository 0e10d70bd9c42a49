import { sourceText } from "../reflect/source.js";
import type { Registry } from "../registry.js";
import { DecodeError } from "../wire/errors.js";
import { explain } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { JsonParser } from "./parser.js";
import { planOf } from "./plan.js";
import { JsonReader } from "./reader.js";
import { JsonScanner } from "./scanner.js";

export interface FromJsonOptions {
  /** Knows the types inside an `Any`, and the extensions to read. */
  readonly registry?: Registry | undefined;
  /** Fails on a missing key, as tsc does for an object literal. `null` says that a field is unset. */
  readonly complete?: boolean | undefined;
  /** Skips unknown keys and enum values, but not where the type was generated to reject them. */
  readonly ignoreUnknownFields?: boolean | undefined;
  /** How many levels of messages may lie below the root. The default is 100. */
  readonly maxDepth?: number | undefined;
}

/** Reads parsed ProtoJSON. Throws a `DecodeError` that names the field when it is no such message. */
export function fromJson<T>(type: MessageType<T>, json: unknown, options?: FromJsonOptions): T {
  try {
    return new JsonReader(options).message(planOf(type), json) as T;
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}

/** Reads the text of ProtoJSON. Unlike `JSON.parse`, it rounds no 64-bit integer, and fails on a repeated key. */
export function fromJsonString<T>(type: MessageType<T>, text: string, options?: FromJsonOptions): T {
  try {
    const scanner = new JsonScanner(sourceText(text));
    const message = new JsonParser(scanner, new JsonReader(options)).message(planOf(type));
    scanner.end();
    return message as T;
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}
