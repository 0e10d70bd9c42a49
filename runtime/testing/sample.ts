import { decodeAs, encodeAs } from "../convert/apply.js";
import { type Field, type Layout, layoutIn, layoutOf, type Message } from "../reflect/layout.js";
import { at } from "../reflect/place.js";
import { EncodeError } from "../wire/errors.js";
import { explain, type Fault, fault, invalidValue } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import type { Converter } from "../wire/table.js";
import { depthLimitOf, fieldsToFill, isBuildable } from "./selection.js";
import { sampleScalar, variantsOf, wellKnownValue } from "./values.js";

/** The options of `sample`. */
export interface SampleOptions {
  /** Another seed gives other strings and numbers. The default is 0. */
  readonly seed?: number | string | undefined;
}

/** Where a message lies in the sample. */
interface Place {
  /** The seed and the proto names of the fields from the root. Made-up values depend on nothing else. */
  readonly path: string;
  readonly ancestors: readonly Layout[];
  readonly depthLimit: number;
}

/**
 * A whole message for tests. The fields in `overrides` are taken as they are. The others get made-up values that are
 * never the zero value, and that depend only on the seed and the field's path, so a new field changes no other.
 *
 * @example
 * const order = sample(Order, { customer: sample(Customer, { name: "Ada" }), note: undefined });
 */
export function sample<T>(type: MessageType<T>, overrides?: NoInfer<Partial<T>>, options?: SampleOptions): T {
  try {
    const layout = layoutOf(type);
    if (!isBuildable(layout)) throw fault(0, "no such message exists: its required fields form a cycle");
    const place = { path: `${options?.seed ?? 0}`, ancestors: [], depthLimit: depthLimitOf(layout) };
    return sampleMessage(layout, place, givenValues(layout, overrides ?? {})) as T;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

/**
 * `Partial` lets `undefined` stand for any field. It unsets those that can be unset, and the others count as not given.
 */
function givenValues({ fields, type }: Layout, overrides: object): Message {
  const given: Message = {};
  for (const [key, value] of Object.entries(overrides)) {
    const field = fields.find((candidate) => candidate.key === key);
    if (!field && key !== "$unknown" && value !== undefined) throw invalidValue(0, key, `a key of ${type.typeName}`);
    if (value !== undefined || field?.optional) given[key] = value;
  }
  return given;
}

function sampleMessage(layout: Layout, place: Place, given: Message = {}): Message {
  const message: Message = { ...layout.template };
  const filled = fieldsToFill(layout, place.ancestors, place.depthLimit);
  const ancestors = [...place.ancestors, layout];
  for (const field of layout.fields) {
    if (Object.hasOwn(given, field.key)) continue;
    const inner = { ...place, path: `${place.path}.${field.info.protoName}`, ancestors };
    try {
      if (filled.includes(field)) {
        const value = sampleField(layout, field, inner);
        message[field.key] = field.cases ? { case: field.name, value } : value;
      } else if (field.cardinality !== "singular") {
        const empty = field.cardinality === "list" ? [] : new Map();
        message[field.key] = field.converter ? decodeAs(0, field.converter, empty) : empty;
      }
    } catch (error) {
      throw at(error, field.number);
    }
  }
  return Object.assign(message, given);
}

/** A custom converter may take only some values, such as UUIDs, so it is offered several variants. */
function sampleField(owner: Layout, field: Field, place: Place): unknown {
  const { converter, slot } = field;
  let refusal: Fault | undefined;
  for (let variant = 0; variant < variantsOf(slot); variant++) {
    const wire = wellKnownValue(owner, field, place.path) ?? sampleWireValue(field, place, variant);
    try {
      return converter ? convert(converter, wire) : wire;
    } catch (error) {
      refusal ??= error as Fault;
    }
  }
  throw fault(0, "its converter takes no made-up value: give this field in the overrides", { cause: refusal?.cause });
}

/** Also converts the value back, so that the sample is known to encode. */
function convert(converter: Converter, wire: unknown): unknown {
  const value = decodeAs(0, converter, wire);
  encodeAs(0, converter, value);
  return value;
}

function sampleWireValue({ slot, keySlot, cardinality, info }: Field, place: Place, variant: number): unknown {
  const value =
    slot.kind === "message"
      ? sampleMessage(layoutIn(slot), place)
      : sampleScalar(slot, info.protoName, place.path, variant);
  if (keySlot) return new Map([[sampleScalar(keySlot, "key", `${place.path}[key]`, 0), value]]);
  return cardinality === "list" ? [value] : value;
}
