import { blank, finish, store } from "./reflect/build.js";
import { Descent } from "./reflect/descent.js";
import { type Field, type Layout, layoutIn, layoutOf, type Slot } from "./reflect/layout.js";
import { at, atKey } from "./reflect/place.js";
import { unknownOf } from "./reflect/unknown.js";
import { checkScalar, wireValueOf } from "./reflect/values.js";
import { EncodeError } from "./wire/errors.js";
import { explain } from "./wire/fault.js";
import type { MessageType } from "./wire/message-type.js";

/** A deep copy that shares nothing with the original, unknown fields and extensions included. */
export function clone<T>(type: MessageType<T>, message: NoInfer<T>): T {
  try {
    return cloneMessage(new Descent(), layoutOf(type), message) as T;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

function cloneMessage(descent: Descent, layout: Layout, value: unknown): unknown {
  const message = descent.enter(value);
  const copy = blank(layout);
  for (const field of layout.fields) {
    const wire = wireValueOf(field, message);
    if (wire !== undefined) store(field, copy, cloneField(descent, field, wire));
  }
  const unknown = unknownOf(layout, message);
  if (unknown) copy.$unknown = new Uint8Array(unknown);
  descent.leave(message);
  return finish(layout, copy);
}

function cloneField(descent: Descent, { cardinality, slot, number }: Field, wire: unknown): unknown {
  const element = (value: unknown, key?: unknown): unknown => {
    try {
      return cloneValue(descent, slot, value);
    } catch (error) {
      throw at(atKey(error, key), number);
    }
  };
  if (cardinality === "singular") return element(wire);
  if (cardinality === "list") return (wire as unknown[]).map(element);
  return new Map(Array.from(wire as Map<unknown, unknown>, ([key, value]) => [key, element(value, key)]));
}

function cloneValue(descent: Descent, slot: Slot, value: unknown): unknown {
  if (slot.kind === "message") return cloneMessage(descent, layoutIn(slot), value);
  if (slot.kind !== "bytes") return value;
  checkScalar(slot, value);
  return new Uint8Array(value as Uint8Array);
}
