// Makes up the scalars of a sample. Users keep them in snapshots, so a change to any formula here breaks their tests.
import { enumIn, type Field, type Layout, type Slot } from "../reflect/layout.js";

/** 2024-01-01T00:00:00Z. Timestamps lie within the year after it. */
const FIRST_SECOND = 1_704_067_200;
const YEAR_SECONDS = 365 * 86_400;

/** The first variant is the usual one. The others are for converters that parse the string. */
const STRINGS: readonly ((name: string, path: string) => string)[] = [
  (name, path) => `${name}-${hex(path, 6)}`,
  (_, path) => `${upTo(999_999, path)}`,
  (_, path) => hex(path, 30).replace(/(.{8})(.{4})(.{3})(.{3})/, "$1-$2-4$3-8$4-"),
  (name, path) => `https://example.com/${name}-${hex(path, 6)}`,
  (name, path) => `${name}-${hex(path, 6)}@example.com`,
  (_, path) => new Date((FIRST_SECOND + upTo(YEAR_SECONDS, path)) * 1000).toISOString(),
];
const BYTE_LENGTHS = [8, 16, 32, 4];

/** How many different kinds of value `sampleScalar` has for a type. */
export function variantsOf(slot: Slot): number {
  if (slot.kind === "enum") return enumNames(slot).length;
  return slot.kind === "string" ? STRINGS.length : slot.kind === "bytes" ? BYTE_LENGTHS.length : 1;
}

/** A scalar or an enum's value, as the wire has it. A string starts with `name`, to be recognised in a failed test. */
export function sampleScalar(slot: Slot, name: string, path: string, variant: number): unknown {
  switch (slot.kind) {
    case "string":
      return STRINGS[variant]?.(name, path);
    case "bytes":
      return Uint8Array.from({ length: BYTE_LENGTHS[variant] as number }, (_, index) => upTo(255, `${path}#${index}`));
    case "enum":
      return enumNames(slot)[variant];
    case "bool":
      return true;
    case "float":
    case "double":
      // Quarters are exact in a float.
      return upTo(40_000, path) / 4;
    case "int64":
    case "uint64":
      return BigInt(upTo(999_999, path));
    default:
      return upTo(999_999, path);
  }
}

/** The value of a field of a well-known type in which not every value is valid. `undefined` for any other field. */
export function wellKnownValue({ type }: Layout, { info }: Field, path: string): unknown {
  switch (`${type.typeName}.${info.protoName}`) {
    case "google.protobuf.Timestamp.seconds":
      return BigInt(FIRST_SECOND + upTo(YEAR_SECONDS, path));
    case "google.protobuf.Duration.seconds":
      return BigInt(upTo(3600, path));
    case "google.protobuf.Timestamp.nanos":
    case "google.protobuf.Duration.nanos":
      // Whole milliseconds survive a conversion to a Date.
      return upTo(999, path) * 1e6;
    case "google.protobuf.FieldMask.paths":
      return [`path${upTo(999, path)}`];
    case "google.protobuf.Any.type_url":
      return "type.googleapis.com/google.protobuf.StringValue";
    case "google.protobuf.Any.value":
      // An encoded StringValue: the tag of field 1, a length of 6, and the text.
      return Uint8Array.from(`\x0a\x06${hex(path, 6)}`, (character) => character.charCodeAt(0));
    default:
      return undefined;
  }
}

/** In the order of declaration, which a new value seldom changes. The default and 0 are only the last resort. */
function enumNames(slot: Slot): string[] {
  const { rows, names } = enumIn(slot);
  const numbers = [...new Set(rows.map(([, number]) => number))];
  const [first, ...others] = numbers.filter((number) => number !== 0);
  const nonzero = first === numbers[0] ? [...others, first] : [first, ...others];
  return (first === undefined ? numbers : nonzero).map((number) => names[number as number] as string);
}

/** An integer from 1 to `max`. */
function upTo(max: number, path: string): number {
  return 1 + (hash(path) % max);
}

function hex(path: string, length: number): string {
  return Array.from({ length }, (_, index) => (hash(`${path}#${index}`) % 16).toString(16)).join("");
}

/** FNV-1a, with a last round of mixing, so that paths which differ in their last character give unrelated values. */
function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) state = Math.imul(state ^ text.charCodeAt(index), 0x01000193);
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  return (state ^ (state >>> 13)) >>> 0;
}
