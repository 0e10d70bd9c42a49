import { fault, invalidValue } from "../wire/fault.js";
import type { Converter } from "../wire/table.js";

/** For `int64: "string"`: a 64-bit integer as decimal digits. */
export const int64AsString: Converter<string, bigint> = {
  decode: (wire) => wire.toString(),
  encode(value) {
    if (typeof value !== "string" || !/^-?\d{1,20}$/.test(value))
      throw invalidValue(0, value, "a decimal 64-bit integer");
    return BigInt(value);
  },
};

/** For `int64: "number"`. It fails for an integer that a number cannot hold exactly. */
export const int64AsNumber: Converter<number, bigint> = {
  decode(wire) {
    const value = Number(wire);
    if (!Number.isSafeInteger(value)) throw fault(0, "does not fit a number exactly", { subject: `${wire}` });
    return value;
  },
  encode(value) {
    if (!Number.isSafeInteger(value)) throw invalidValue(0, value, "a safe integer");
    return BigInt(value);
  },
};

/** The keys of a record, for a map with keys of 32 bits. */
export const int32AsKey: Converter<string, number> = {
  decode: (wire) => `${wire}`,
  encode(key) {
    if (`${Number(key)}` !== key) throw invalidValue(0, key, "a decimal integer");
    return Number(key);
  },
};

/** The keys of a record, for a map with boolean keys. */
export const boolAsKey: Converter<string, boolean> = {
  decode: (wire) => `${wire}`,
  encode(key) {
    if (key !== "true" && key !== "false") throw invalidValue(0, key, '"true" or "false"');
    return key === "true";
  },
};

/** For `google.protobuf.StringValue` and its kin. `inner` converts the wrapped value. */
export function unwrap(inner?: Converter): Converter<unknown, { value: unknown }> {
  return {
    decode: ({ value }) => (inner ? inner.decode(value) : value),
    encode: (value) => ({ value: inner ? inner.encode(value) : value }),
  };
}
