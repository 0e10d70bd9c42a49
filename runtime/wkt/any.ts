import { typeNameIn } from "../reflect/packing.js";
import type { DecodeOptions } from "../wire/decode.js";
import type { MessageType } from "../wire/message-type.js";
import type { AnyMessageType } from "../wire/table.js";
import type { Any } from "./google/protobuf/any.pb.js";

export function anyPack<T>(type: MessageType<T>, message: NoInfer<T>): Any {
  return { typeUrl: type.typeUrl, value: type.encode(message) };
}

/** Takes a type or its full name. Only the name in the URL counts, not the domain. */
export function anyIs(any: Any, type: AnyMessageType | string): boolean {
  return typeNameIn(any.typeUrl) === (typeof type === "string" ? type : type.typeName);
}

/** Gives `undefined` if the `Any` holds another type, and throws a `DecodeError` if its bytes are no such message. */
export function anyUnpack<T>(any: Any, type: MessageType<T>, options?: DecodeOptions): T | undefined {
  return anyIs(any, type) ? type.decode(any.value, options) : undefined;
}
