import { type DecodeOptions, decode } from "./decode.js";
import { copyInto, measure, produce, withWriter } from "./encode.js";
import type { AnyMessageType, Codec } from "./table.js";

/** The codec of messages of type `T`. Its functions work detached: `orders.map(Order.encode)`. */
export interface MessageType<T> extends AnyMessageType {
  /** Throws an `EncodeError` that names the field when a value does not fit. */
  readonly encode: (message: T) => Uint8Array<ArrayBuffer>;
  /** Throws a `DecodeError` that names the field when the bytes are no such message. */
  readonly decode: {
    (bytes: Uint8Array, options: DecodeOptions | undefined): T;
    (bytes: Uint8Array): T;
  };
}

export interface SizedMessageType<T> extends MessageType<T> {
  /** The length of what `encode` would return. */
  readonly size: (message: T) => number;
  /** Writes the message at the start of `target`, and returns its length. `target` is untouched if it fails. */
  readonly encodeInto: (message: T, target: Uint8Array) => number;
}

export interface Definition<T> extends Codec<T> {
  readonly typeUrlDomain?: string;
}

export function message<T>(typeName: string, definition: Definition<T>): MessageType<T> {
  const type: MessageType<T> = {
    typeName,
    typeUrl: `${definition.typeUrlDomain ?? "type.googleapis.com"}/${typeName}`,
    encode: (value) => withWriter(type, value, produce),
    decode: (bytes: Uint8Array, options?: DecodeOptions) => decode(type, bytes, options) as T,
    // The keys that only some codecs have or get come first, so that the engine sees one shape of object.
    $codec: { rows: undefined, cost: undefined, reserved: undefined, ...definition },
  };
  return type;
}

export function sizedMessage<T>(typeName: string, definition: Definition<T>): SizedMessageType<T> {
  const type = message(typeName, definition);
  return Object.assign(type, {
    size: (value: T) => withWriter(type, value, measure),
    encodeInto: (value: T, target: Uint8Array) => withWriter(type, value, copyInto(target)),
  });
}
