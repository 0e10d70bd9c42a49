// What `strictproto derive` needs for a discriminated union, which the wire has as a message with one oneof.
import type { DecodeOptions } from "../wire/decode.js";
import type { SizedMessageType } from "../wire/message-type.js";
import type { Converter } from "../wire/table.js";

type Discriminant = string | number | boolean;

/** The member of the union `U` whose `Key` has the value that reads as `Text`, without that key. */
export type Variant<U, Key extends keyof U, Text extends string> = U extends unknown
  ? Text extends `${U[Key] & Discriminant}`
    ? Omit<U, Key>
    : never
  : never;

/** The message that holds a discriminated union on the wire. */
export interface UnionMessage {
  variant: { case: string; value: unknown };
}

/** The codec of a discriminated union. It is no `MessageType`: for JSON or `clone`, put the union in an object. */
export type UnionCodec<T> = Pick<SizedMessageType<T>, "typeName" | "encode" | "decode" | "size" | "encodeInto">;

/** A discriminated union, from its key and from pairs of a value of that key and the case of the oneof. */
export function variants(
  key: string,
  pairs: readonly (readonly [discriminant: Discriminant, name: string])[],
): Converter<unknown, UnionMessage> {
  const names = new Map<unknown, string>(pairs);
  const byName = new Map(pairs.map(([discriminant, name]) => [name, discriminant]));
  return {
    decode: ({ variant }) => ({ [key]: byName.get(variant.case), ...(variant.value as object) }),
    encode(value) {
      const discriminant = (value as Record<string, unknown> | null | undefined)?.[key];
      // No case has a colon in its name, so the message's codec refuses this one and quotes it.
      return { variant: { case: names.get(discriminant) ?? `${key}: ${String(discriminant)}`, value } };
    },
  };
}

/** Encodes and decodes the union itself, given its message and what `variants` returned for it. */
export function unionCodec<T, Wire extends UnionMessage>(
  type: SizedMessageType<Wire>,
  converter: Converter<unknown, UnionMessage>,
): UnionCodec<T> {
  const toWire = (value: T): Wire => converter.encode(value) as Wire;
  return {
    typeName: type.typeName,
    encode: (value) => type.encode(toWire(value)),
    decode: (bytes: Uint8Array, options?: DecodeOptions) => converter.decode(type.decode(bytes, options)) as T,
    size: (value) => type.size(toWire(value)),
    encodeInto: (value, target) => type.encodeInto(toWire(value), target),
  };
}
