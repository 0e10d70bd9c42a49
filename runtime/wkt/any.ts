import { typeNameIn } from "../reflect/packing.js";
import type { DecodeOptions } from "../wire/decode.js";
import type { MessageType } from "../wire/message-type.js";
import type { AnyMessageType } from "../wire/table.js";
import type { Any } from "./google/protobuf/any.pb.js";

/** Encodes a message into a `google.protobuf.Any`, with its type's URL. */
export function anyPack<T>(type: MessageType<T>, message: NoInfer<T>): Any {
  return { typeUrl: type.typeUrl, value: type.encode(message) };
}

/** Whether the `Any` holds a message of this type, given as its const or its full name. The URL's domain is ignored. */
export function anyIs(any: Any, type: AnyMessageType | string): boolean {
  return typeNameIn(any.typeUrl) === (typeof type === "string" ? type : type.typeName);
}

/**
 * Decodes the message in an `Any`. Gives `undefined` if it holds another type, and throws a `DecodeError` for bad
 * bytes.
 */
export function anyUnpack<T>(any: Any, type: MessageType<T>, options?: DecodeOptions): T | undefined {
  return anyIs(any, type) ? type.decode(any.value, options) : undefined;
}
