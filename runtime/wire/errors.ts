/**
 * What kind of problem a `DecodeError` or an `EncodeError` reports. A later release may add codes.
 *
 * - `"invalid"`: a value does not fit its field, or an argument is of the wrong type.
 * - `"required"`: a required field is missing.
 * - `"truncated"`: binary input ends inside a value.
 * - `"malformed"`: the input breaks the rules of its format: a bad tag or varint, or a syntax error in JSON or text.
 * - `"utf8"`: a string is not valid UTF-8, or has a lone surrogate.
 * - `"unknownField"`: the input has a field that the type lacks and does not accept.
 * - `"unknownType"`: the type inside an `Any` is not in the registry.
 * - `"duplicate"`: JSON or text gives a field, a key or a oneof twice.
 * - `"cyclic"`: a message contains itself.
 * - `"converter"`: a field's converter threw, and `cause` holds its error.
 * - `"fieldMask"`: a path of a field mask names no field, or cannot be applied.
 * - `"maxDepth"`, `"maxValues"`, `"maxLength"`: the input exceeds the option of that name.
 * - `"tooLarge"`: the stack or the memory ran out, or the target of `encodeInto` is too short.
 */
export type ErrorCode =
  | "invalid"
  | "required"
  | "truncated"
  | "malformed"
  | "utf8"
  | "unknownField"
  | "unknownType"
  | "duplicate"
  | "cyclic"
  | "converter"
  | "fieldMask"
  | "maxDepth"
  | "maxValues"
  | "maxLength"
  | "tooLarge";

/**
 * The way from the root message to a value: proto field names, list indexes and map keys, as in
 * `["items", 2, "unit_price"]`. A 64-bit key is a decimal string, an extension is `"[its.full.name]"`, and a key in a
 * redacted field is `"[REDACTED]"`.
 */
export type ErrorPath = readonly (string | number | boolean)[];

/** A place in the input. */
export interface ErrorPosition {
  /** Counts from 0: bytes in binary input, and UTF-16 units in JSON and text. */
  readonly offset: number;
  /** Counts from 1. Only JSON and text have lines. */
  readonly line?: number;
  /** Counts from 1. Only JSON and text have columns. */
  readonly column?: number;
}

/** The second argument of `new DecodeError` and `new EncodeError`. */
export interface CodecErrorOptions {
  readonly cause?: unknown;
  readonly code?: ErrorCode | undefined;
  readonly path?: ErrorPath | undefined;
  readonly position?: ErrorPosition | undefined;
}

type Data = Partial<Record<keyof CodecErrorOptions, unknown>>;

/** What both errors have. */
class CodecError extends Error {
  /** The kind of problem, such as `"required"` or `"truncated"`. */
  declare readonly code: ErrorCode;
  /** The field that has the problem, such as `["items", 2, "sku"]`. It is empty for the message as a whole. */
  declare readonly path: ErrorPath;

  constructor(message?: string, details?: CodecErrorOptions) {
    super(message, details);
    // Only what is given becomes an own property, so `assert.throws(call, new DecodeError(text))` ignores the rest.
    for (const key of ["code", "path", "position"] as const) if (details?.[key]) (this as Data)[key] = details[key];
  }
}

/** The input is not a valid message of the type. `code`, `path` and `position` say what is wrong and where. */
export class DecodeError extends CodecError {
  override name = "DecodeError";
  /** Where the problem was found. It is `undefined` if the input has no places, as with `fromJson`. */
  declare readonly position: ErrorPosition | undefined;
}

/** The value is not a valid message of the type. `code` and `path` say what is wrong and where. */
export class EncodeError extends CodecError {
  override name = "EncodeError";
}

Object.assign(CodecError.prototype, { code: "invalid", path: Object.freeze([]) });
shareInstances(DecodeError, "DecodeError");
shareInstances(EncodeError, "EncodeError");

/**
 * Makes `value instanceof Class` also hold for instances of the same class in another copy of the runtime.
 * Subclasses keep the usual meaning of `instanceof`.
 */
export function shareInstances(Class: { readonly prototype: object }, name: string): void {
  const brand = `$is${name}`;
  Object.defineProperty(Class.prototype, brand, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: typeof Class, value: Record<string, unknown> | undefined): boolean {
      return this === Class ? !!value?.[brand] : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    },
  });
}
