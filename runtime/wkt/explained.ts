import { DecodeError, EncodeError } from "../wire/errors.js";
import { explain } from "../wire/fault.js";
import type { AnyMessageType } from "../wire/table.js";

/** Makes a message from a plain value: a fault becomes an `EncodeError`. */
export function toMessage<T>(type: AnyMessageType, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

/** Makes a plain value from a message: a fault becomes a `DecodeError`. */
export function fromMessage<T>(type: AnyMessageType, convert: () => T): T {
  try {
    return convert();
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}
