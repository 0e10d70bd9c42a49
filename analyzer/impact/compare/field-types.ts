// Which types of a field can read each other's bytes. These are the rules of `buf breaking`'s WIRE category.
import type { Enum, Extension, Field, FieldType, ScalarName } from "../../../generator/model/model.js";
import type { Difference } from "./change.js";

export type AnyField = Field | Extension;

const SAME_ENCODING: readonly (readonly ScalarName[])[] = [
  ["int32", "uint32", "int64", "uint64", "bool"],
  ["sint32", "sint64"],
  ["fixed32", "sfixed32"],
  ["fixed64", "sfixed64"],
];

/** The type as a schema would spell it, with full names: `repeated shop.v1.Line`. */
export function typeText({ type, cardinality, mapKey }: AnyField): string {
  const name = type.kind === "scalar" ? type.scalar : (type.kind === "enum" ? type.enum : type.message).fullName;
  const value = type.kind === "message" && type.delimited ? `group ${name}` : name;
  return { singular: value, list: `repeated ${value}`, map: `map<${mapKey}, ${value}>` }[cardinality];
}

export function typeDifference(before: AnyField, after: AnyField): Difference | false {
  // A message may have taken an enum's name.
  if (typeText(before) === typeText(after) && before.type.kind === after.type.kind) return false;
  const breaksWire = !isCompatible(before, after);
  const effect = breaksWire ? "The two are not compatible on the wire." : "The two are encoded alike.";
  const description = `Its type went from ${typeText(before)} to ${typeText(after)}. ${effect}`;
  return { kind: "retyped", description, breaksWire, affectsUses: true };
}

function isCompatible(before: AnyField, after: AnyField): boolean {
  if ((before.cardinality === "singular") !== (after.cardinality === "singular")) return false;
  if (before.cardinality === after.cardinality && before.cardinality !== "map") return reads(before.type, after.type);
  const [old, current] = [entryOf(before), entryOf(after)];
  return Boolean(old && current && reads(old.key, current.key) && reads(old.value, current.value));
}

/** On the wire, a map is a list of messages that are named like `LabelsEntry`, with a key in 1 and a value in 2. */
function entryOf({ mapKey, type, protoName }: AnyField): { key: FieldType; value: FieldType } | undefined {
  if (mapKey !== undefined) return { key: { kind: "scalar", scalar: mapKey }, value: type };
  const entryName = `${protoName.replaceAll("_", "")}Entry`.toLowerCase();
  if (type.kind !== "message" || type.delimited || type.message.protoName.toLowerCase() !== entryName) return undefined;
  const [key, value, ...others] = type.message.fields.toSorted((a, b) => a.number - b.number);
  const isEntry = key?.number === 1 && value?.number === 2 && others.length === 0;
  return isEntry && key.cardinality === "singular" && value.cardinality === "singular"
    ? { key: key.type, value: value.type }
    : undefined;
}

function reads(written: FieldType, read: FieldType): boolean {
  if (written.kind === "scalar" && read.kind === "scalar") {
    // Not the other way round, since bytes need not be UTF-8.
    if (written.scalar === read.scalar || (written.scalar === "string" && read.scalar === "bytes")) return true;
    return SAME_ENCODING.some((group) => group.includes(written.scalar) && group.includes(read.scalar));
  }
  if (written.kind === "enum" && read.kind === "enum") {
    return written.enum.fullName === read.enum.fullName || wasOnlyMoved(written.enum, read.enum);
  }
  if (written.kind !== "message" || read.kind !== "message") return false;
  return written.message.fullName === read.message.fullName && written.delimited === read.delimited;
}

/** The same short name in another package or message, with every value that it had. */
function wasOnlyMoved(before: Enum, after: Enum): boolean {
  const numbers = new Map(after.values.map(({ protoName, number }) => [protoName, number]));
  return (
    before.protoName === after.protoName &&
    before.values.every(({ protoName, number }) => numbers.get(protoName) === number)
  );
}
