// A reader starts with a blank message, stores wire values in it, and finishes it.
import { decodeAs } from "../convert/apply.js";
import { fault, invalidValue, missingField } from "../wire/fault.js";
import { DEFAULT_MAX_DEPTH, Reader } from "../wire/reader.js";
import { enumIn, type Field, type Layout, layoutIn, type Message, type Slot } from "./layout.js";
import { at } from "./place.js";
import { isZero, type OneofValue } from "./values.js";

let noInput: Reader | undefined;

/** A message with every field unset or zero. It is not valid until `finish` has seen it. */
export function blank(layout: Layout): Message {
  if (layout.unfinished.length > 0) return fromTemplate(layout);
  // The generated literal is the fastest way to a message, and gives it the shape of those that `decode` makes.
  noInput ??= new Reader(new Uint8Array(0), 0);
  return layout.type.$codec.read(noInput) as Message;
}

function fromTemplate(layout: Layout): Message {
  const message = { ...layout.template };
  for (const { key, cardinality, info, slot } of layout.fields) {
    if (cardinality === "list") message[key] = [];
    else if (cardinality === "map") message[key] = new Map();
    else if (!info.hasPresence) message[key] = zeroOf(slot);
  }
  return message;
}

/** Sets a field to a wire value. A second case of one oneof is a fault. */
export function store(field: Field, message: Message, wire: unknown): void {
  if (field.cases === undefined) message[field.key] = wire;
  else storeCase(field, message, wire);
}

function storeCase(field: Field, message: Message, wire: unknown): void {
  const earlier = message[field.key] as OneofValue | undefined;
  if (earlier !== undefined) {
    const other = field.cases?.get(earlier.case)?.info.protoName;
    throw fault(0, `the oneof ${field.info.oneof?.protoName} already holds ${other}`, { code: "duplicate" });
  }
  message[field.key] = { case: field.name, value: wire };
}

/** Checks what is required, and turns wire values into those that the program uses. */
export function finish(layout: Layout, message: Message): Message {
  return layout.unfinished.length === 0 ? message : finishFields(layout, message);
}

function finishFields(layout: Layout, message: Message): Message {
  for (const field of layout.unfinished) {
    const { key, number, converter, info } = field;
    const held = message[key];
    if (held === undefined ? !field.optional : info.required && !info.hasPresence && isZero(field.slot, held)) {
      throw at(missingField(0), info.oneof ? `.${info.oneof.protoName}` : number);
    }
    if (held === undefined || converter === undefined) continue;
    if (!info.oneof) message[key] = decodeAs(number, converter, held);
    else if ((held as OneofValue).case === info.name) {
      message[key] = { case: info.name, value: decodeAs(number, converter, (held as OneofValue).value) };
    }
  }
  return message;
}

/** A finished message from the wire values of its first fields. */
export function build(layout: Layout, values: readonly unknown[]): Message {
  const message = blank(layout);
  for (let index = 0; index < values.length; index++) store(layout.fields[index] as Field, message, values[index]);
  return finish(layout, message);
}

/** The zero value of a type, as the wire has it. */
export function zeroOf(slot: Slot): unknown {
  switch (slot.kind) {
    case "message":
      return build(layoutIn(slot), []);
    case "enum":
      return enumIn(slot).names[0];
    case "string":
      return "";
    case "bytes":
      return new Uint8Array(0);
    case "bool":
      return false;
    default:
      return slot.kind.endsWith("64") ? 0n : 0;
  }
}

/** The value of an enum for a name or number in the input; `undefined` if it is unknown and to be ignored. */
export function enumValue(slot: Slot, written: string | number, ignoreUnknown: boolean): string | number | undefined {
  const { names, numbers, unnamed, typeName } = enumIn(slot);
  const number = typeof written === "number" ? written : numbers.get(written);
  const value = number === undefined ? undefined : (names[number] ?? (unnamed === "open" ? number : undefined));
  if (value !== undefined || (ignoreUnknown && unnamed !== "reject")) return value;
  throw invalidValue(0, written, `a value of ${typeName}`);
}

/** The option `maxDepth`, checked, or its default. */
export function maxDepthOf(options: { readonly maxDepth?: number | undefined } | undefined): number {
  const maxDepth = options?.maxDepth ?? DEFAULT_MAX_DEPTH;
  if (!(maxDepth >= 0)) throw invalidValue(0, maxDepth, "a valid maxDepth");
  return maxDepth;
}
