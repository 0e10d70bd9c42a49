import { asMessage, Descent } from "./reflect/descent.js";
import { enumIn, type Field, type Layout, layoutIn, layoutOf, type Slot } from "./reflect/layout.js";
import { at, atKey } from "./reflect/place.js";
import { concat, rawFields, unknownOf } from "./reflect/unknown.js";
import { checkScalar, wireValueOf } from "./reflect/values.js";
import { EncodeError } from "./wire/errors.js";
import { explain } from "./wire/fault.js";
import type { MessageType } from "./wire/message-type.js";

const NONE = /* @__PURE__ */ new Uint8Array(0);

/**
 * Whether two messages mean the same on the wire, unknown fields and extensions included. The order of a map does not
 * count; NaN equals NaN, and -0 differs from 0.
 */
export function equals<T>(type: MessageType<T>, a: NoInfer<T>, b: NoInfer<T>): boolean {
  try {
    return sameMessage(new Descent(), layoutOf(type), a, b);
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

function sameMessage(descent: Descent, layout: Layout, a: unknown, b: unknown): boolean {
  const left = descent.enter(a);
  const right = asMessage(b);
  const same =
    layout.fields.every((field) => sameField(descent, field, wireValueOf(field, left), wireValueOf(field, right))) &&
    sameUnknown(unknownOf(layout, left) ?? NONE, unknownOf(layout, right) ?? NONE);
  descent.leave(left);
  return same;
}

function sameField(descent: Descent, { cardinality, slot, number }: Field, a: unknown, b: unknown): boolean {
  if (a === undefined || b === undefined) return a === b;
  let place: unknown;
  try {
    if (cardinality === "singular") return sameValue(descent, slot, a, b);
    if (cardinality === "list") {
      const [left, right] = [a as unknown[], b as unknown[]];
      if (left.length !== right.length) return false;
      for (let index = 0; index < left.length; index++) {
        place = index;
        if (!sameValue(descent, slot, left[index], right[index])) return false;
      }
      return true;
    }
    const [left, right] = [a as Map<unknown, unknown>, b as Map<unknown, unknown>];
    if (left.size !== right.size) return false;
    for (const [key, value] of left) {
      place = key;
      if (!right.has(key) || !sameValue(descent, slot, value, right.get(key))) return false;
    }
    return true;
  } catch (error) {
    throw at(atKey(error, place), number);
  }
}

function sameValue(descent: Descent, slot: Slot, a: unknown, b: unknown): boolean {
  switch (slot.kind) {
    case "message":
      return sameMessage(descent, layoutIn(slot), a, b);
    case "enum": {
      const { numbers } = enumIn(slot);
      return (numbers.get(a as string) ?? a) === (numbers.get(b as string) ?? b);
    }
    case "bytes":
      checkScalar(slot, a);
      checkScalar(slot, b);
      return sameBytes(a as Uint8Array, b as Uint8Array);
    case "float":
      return Object.is(Math.fround(a as number), Math.fround(b as number));
    case "double":
      return Object.is(a, b);
    default:
      return a === b;
  }
}

/** The order in which extensions were set does not count either. */
function sameUnknown(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && (sameBytes(a, b) || sameBytes(byNumber(a), byNumber(b)));
}

function byNumber(unknown: Uint8Array): Uint8Array {
  const fields = [...rawFields(unknown, Number.POSITIVE_INFINITY)].sort((a, b) => a.number - b.number);
  return concat(fields.map(({ bytes }) => bytes));
}

function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}
