import { maxDepthOf } from "./reflect/build.js";
import { asMessage } from "./reflect/descent.js";
import { asOrdinaryField, asStored, fieldOf, noRoomFor, readHolder } from "./reflect/extended.js";
import { layoutOf, type Message } from "./reflect/layout.js";
import { inExtension } from "./reflect/place.js";
import { concat, rawFields, unknownOf } from "./reflect/unknown.js";
import { isDefault, wireValueOf } from "./reflect/values.js";
import { budgetOf } from "./wire/budget.js";
import type { DecodeOptions } from "./wire/decode.js";
import { produce, withWriter } from "./wire/encode.js";
import { DecodeError, EncodeError } from "./wire/errors.js";
import type { AnyExtension, Extension } from "./wire/extension.js";
import { explain } from "./wire/fault.js";

/** Decodes the extension: `undefined` or an empty list if it is unset. Changing the result does not change the message. */
export function getExtension<Extendee, Value>(
  message: NoInfer<Extendee>,
  extension: Extension<Extendee, Value>,
  options?: Pick<DecodeOptions, "maxDepth" | "maxValues">,
): Value {
  return holderOf(message, extension, options)["value"] as Value;
}

/** Whether the extension is set: it has a value, or a list with at least one element. */
export function hasExtension<Extendee, Value>(
  message: NoInfer<Extendee>,
  extension: Extension<Extendee, Value>,
): boolean {
  const field = fieldOf(extension);
  const wire = wireValueOf(field, holderOf(message, extension));
  return wire !== undefined && !isDefault(field, wire);
}

/** Sets the extension. The message gets a new `$unknown`, so copies made by spreading it earlier stay as they are. */
export function setExtension<Extendee, Value>(
  message: NoInfer<Extendee>,
  extension: Extension<Extendee, Value>,
  value: NoInfer<Value>,
): void {
  replace(message, extension, asStored(extension, encodeHolder(extension, { value })));
}

/** Removes the extension from the message, which gets a new `$unknown` as with `setExtension`. */
export function clearExtension<Extendee, Value>(
  message: NoInfer<Extendee>,
  extension: Extension<Extendee, Value>,
): void {
  replace(message, extension, []);
}

function holderOf(message: unknown, extension: AnyExtension, options?: DecodeOptions): Message {
  try {
    return readHolder(extension, partition(message, extension).own, maxDepthOf(options), budgetOf(options));
  } catch (error) {
    throw explain(DecodeError, extension.extendee, error);
  }
}

/** A failure names the extendee and the extension, not the holder. */
function encodeHolder(extension: AnyExtension, holder: Message): Uint8Array {
  return withWriter(extension.extendee, holder, (writer) => {
    try {
      return produce(writer, extension.$holder.$codec, holder);
    } catch (error) {
      throw inExtension(error, extension);
    }
  });
}

function replace(message: unknown, extension: AnyExtension, stored: ArrayLike<number>): void {
  try {
    const unknown = concat([...partition(message, extension).others, stored]);
    if (unknown.length > 0) (message as Message).$unknown = unknown;
    else delete (message as Message).$unknown;
  } catch (error) {
    throw explain(EncodeError, extension.extendee, error);
  }
}

function partition(message: unknown, extension: AnyExtension): { own: Uint8Array[]; others: Uint8Array[] } {
  const problem = noRoomFor(extension);
  if (problem) throw problem;
  const unknown = unknownOf(layoutOf(extension.extendee), asMessage(message));
  const own: Uint8Array[] = [];
  const others: Uint8Array[] = [];
  for (const raw of unknown ? rawFields(unknown, Number.POSITIVE_INFINITY) : []) {
    const { number, bytes } = asOrdinaryField(extension.extendee, raw);
    if (number === extension.number) own.push(bytes);
    else others.push(raw.bytes);
  }
  return { own, others };
}
