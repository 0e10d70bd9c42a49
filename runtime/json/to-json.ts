import type { JsonValue } from "../convert/json.js";
import type { Registry } from "../registry.js";
import { EncodeError } from "../wire/errors.js";
import { explain } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { TreeBuilder } from "./builder.js";
import { planOf } from "./plan.js";
import { PrettyBuilder, TextBuilder } from "./text-builder.js";
import { JsonWriter } from "./writer.js";

/** The options of `toJson`. */
export interface ToJsonOptions {
  /** Knows the types inside an `Any`, and the extensions to write. */
  readonly registry?: Registry | undefined;
  /** Writes every key: zero values too, and `null` for what is unset. */
  readonly complete?: boolean | undefined;
  /** Writes zero values, empty lists and empty maps too. */
  readonly alwaysEmitImplicit?: boolean | undefined;
  /** Writes the number of an enum's value rather than its name. */
  readonly enumAsInteger?: boolean | undefined;
  /** Writes `placed_at` rather than `placedAt`. */
  readonly useProtoFieldName?: boolean | undefined;
  /** Limits the nesting inside an `Any` or an extension, which have to be decoded. The default is 100. */
  readonly maxDepth?: number | undefined;
}

/** The options of `toJsonString`. */
export interface ToJsonStringOptions extends ToJsonOptions {
  /** Spaces to indent by, as for `JSON.stringify`. */
  readonly prettySpaces?: number | undefined;
}

/** The message's ProtoJSON, as plain values. Throws an `EncodeError` that names the field when a value does not fit. */
export function toJson<T>(type: MessageType<T>, message: NoInfer<T>, options?: ToJsonOptions): JsonValue {
  try {
    return new JsonWriter(new TreeBuilder(), options).message(planOf(type), message);
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

/** The message's ProtoJSON, as text. Throws an `EncodeError` that names the field when a value does not fit. */
export function toJsonString<T>(type: MessageType<T>, message: NoInfer<T>, options?: ToJsonStringOptions): string {
  const spaces = options?.prettySpaces ?? 0;
  const out = spaces >= 1 ? new PrettyBuilder(spaces) : new TextBuilder();
  try {
    new JsonWriter(out, options).message(planOf(type), message);
    return out.text();
  } catch (error) {
    throw explain(EncodeError, type, error);
  } finally {
    out.release();
  }
}
