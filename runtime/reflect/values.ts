// Takes values out of a message, as the wire has them, and checks them as `encode` does.
import { encodeAs } from "../convert/apply.js";
import { invalidValue, missingField } from "../wire/fault.js";
import { isBytes, isMap, isWellFormed } from "../wire/platform.js";
import { isFloat, isInt32, isInt64, isUint32, isUint64 } from "../wire/write-scalars.js";
import { enumIn, type Field, type Message, type Slot } from "./layout.js";
import { at } from "./place.js";

export interface OneofValue {
  readonly case: string;
  readonly value: unknown;
}

/** Gives `undefined` for a field that is unset and may be. Lists and maps are checked, their contents are not. */
export function wireValueOf(field: Field, message: Message): unknown {
  const held = message[field.key];
  if (field.cases)
    return caseOf(field, held)?.index === field.index ? toWire(field, (held as OneofValue).value) : undefined;
  return held === undefined && field.optional ? undefined : toWire(field, held);
}

/** The field that is set in the oneof of `member`. */
export function caseOf(member: Field, held: unknown): Field | undefined {
  if (held === undefined && member.optional) return undefined;
  const name = (held as OneofValue | null | undefined)?.case;
  const field = member.cases?.get(name);
  if (field !== undefined) return field;
  const problem =
    name === undefined ? invalidValue(0, held, "{ case, value }") : invalidValue(0, name, "a case of the oneof");
  throw at(problem, `.${member.info.oneof?.protoName}`);
}

/** Applies the field's converter, and checks that a list is an array and a map a Map. */
export function toWire(field: Field, value: unknown): unknown {
  const { number, converter, cardinality } = field;
  const wire = converter === undefined ? value : encodeAs(number, converter, value);
  if (wire === undefined) throw missingField(number * 8);
  if (cardinality === "list" && !Array.isArray(wire)) throw invalidValue(number * 8, wire, "an array");
  if (cardinality === "map" && !isMap(wire)) throw invalidValue(number * 8, wire, "a Map");
  return wire;
}

/** Whether a writer leaves the value out. A value of the wrong type is not left out, so that writing it fails. */
export function isDefault(field: Field, wire: unknown): boolean {
  if (field.cardinality === "list") return (wire as unknown[]).length === 0;
  if (field.cardinality === "map") return (wire as Map<unknown, unknown>).size === 0;
  if (field.info.hasPresence || !isZero(field.slot, wire)) return false;
  if (field.info.required) throw missingField(field.number * 8, ": the zero value counts as absent");
  return true;
}

export function isZero(slot: Slot, wire: unknown): boolean {
  switch (slot.kind) {
    case "string":
      return wire === "";
    case "int32":
    case "uint32":
      return wire === 0;
    case "int64":
    case "uint64":
      return wire === 0n;
    case "bool":
      return wire === false;
    case "enum":
      return (enumIn(slot).numbers.get(wire as string) ?? wire) === 0;
    case "bytes":
      return isBytes(wire) && wire.length === 0;
    default:
      return Object.is(wire, 0);
  }
}

/** Throws unless the value is one of the slot's scalar type. */
export function checkScalar(slot: Slot, value: unknown): void {
  if (!fits(slot, value)) throw invalidScalar(slot, value);
}

/** The fault for a value that `fits` refuses. */
export function invalidScalar({ kind, type }: Slot, value: unknown): unknown {
  if (kind === "string" && typeof value === "string")
    return invalidValue(0, value, "valid Unicode: it has a lone surrogate", "utf8");
  if (kind === "bytes") return invalidValue(0, value, "a Uint8Array");
  const needsBigint = kind.endsWith("64") && typeof value !== "bigint";
  return invalidValue(0, value, `${needsBigint ? "a bigint for " : ""}${withArticle(type as string)}`);
}

/** Such as "an int32" or "a uint32". */
export function withArticle(scalar: string): string {
  return `${/^(i|si|sf)/.test(scalar) ? "an" : "a"} ${scalar}`;
}

/** Whether the value is of the slot's scalar type, and in its range. */
export function fits({ kind }: Slot, value: unknown): boolean {
  switch (kind) {
    case "string":
      return typeof value === "string" && isWellFormed(value);
    case "int32":
      return isInt32(value);
    case "uint32":
      return isUint32(value);
    case "int64":
      return isInt64(value);
    case "uint64":
      return isUint64(value);
    case "bool":
      return typeof value === "boolean";
    case "double":
      return typeof value === "number";
    case "float":
      return isFloat(value);
    default:
      return isBytes(value);
  }
}
