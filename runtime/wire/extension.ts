import { message } from "./message-type.js";
import type { AnyMessageType, Codec } from "./table.js";

/** Any extension, whatever it extends and holds. */
export interface AnyExtension {
  /** The full proto name, such as `acme.priority`. */
  readonly typeName: string;
  readonly number: number;
  /** The type that it extends. */
  readonly extendee: AnyMessageType;
  /** Opaque: a message type whose one field is the extension, under the key `value`. */
  readonly $holder: AnyMessageType;
}

/** An extension of messages of type `Extendee`. `Value` is a list, or includes `undefined`. */
export interface Extension<Extendee, Value> extends AnyExtension {
  /** Never set. It only carries the two type parameters. */
  readonly $types?: (extendee: Extendee, value: Value) => [Extendee, Value];
}

/** Makes the const of a generated extension. `holder` codes a message whose only field is the extension. */
export function extension<Extendee, Value>(
  typeName: string,
  number: number,
  extendee: () => AnyMessageType,
  holder: Codec<{ value: Value }>,
): Extension<Extendee, Value> {
  return {
    typeName,
    number,
    // A getter, so that the modules may load in any order.
    get extendee() {
      return extendee();
    },
    $holder: message(typeName, holder),
  };
}
