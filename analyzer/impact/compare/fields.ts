// Compares two versions of a field or an extension, in all but its name and number.
import { FeatureSet_FieldPresence } from "@bufbuild/protobuf/wkt";
import { type Difference, optionsDifference, type Schemas, type Versions } from "./change.js";
import { type AnyField, typeDifference } from "./field-types.js";

export const NOW_REFUSED = "Data that lacks it is now refused.";
export const OLD_READERS_REFUSE = "Programs with the old schema refuse data that lacks it.";

/** `false` stands for no difference. */
export function fieldDifferences(before: AnyField, after: AnyField, versions: Versions): (Difference | false)[] {
  const retyped = typeDifference(before, after);
  const keptShape = before.cardinality === after.cardinality && before.type.kind === after.type.kind;
  const moved = oneofDifference(before, after);
  const required = requiredDifference(before, after, versions);
  return [
    retyped,
    moved,
    required,
    keptShape && !moved && !required && presenceDifference(before, after),
    keptShape && (retyped === false || !retyped.breaksWire) && defaultDifference(before, after),
    keptShape &&
      !retyped &&
      before.packed !== after.packed && {
        kind: "changed",
        description: `It is ${after.packed ? "now" : "no longer"} packed. Readers take both forms.`,
      },
    before.protoName === after.protoName &&
      before.jsonName !== after.jsonName && {
        kind: "changed",
        description: `Its name in JSON went from ${JSON.stringify(before.jsonName)} to ${JSON.stringify(after.jsonName)}.`,
      },
    !retyped && representationDifference(before, after),
    optionsDifference(before, after, "packed"),
  ];
}

/** proto2's `required`, which every protobuf library enforces, unlike a validation rule or a setting. */
export function isLegacyRequired(field: AnyField, { registry }: Schemas): boolean {
  if (field.kind !== "field" || !field.hasPresence) return false;
  const declared = registry.getMessage(field.parent.fullName)?.fields.find(({ number }) => number === field.number);
  return declared?.presence === FeatureSet_FieldPresence.LEGACY_REQUIRED;
}

function requiredDifference(before: AnyField, after: AnyField, versions: Versions): Difference | false {
  const [was, is] = [isLegacyRequired(before, versions.before), isLegacyRequired(after, versions.after)];
  if ((is && !was) || (after.required && !before.required)) {
    return { kind: "changed", description: `It became required. ${NOW_REFUSED}`, breaksWire: true, affectsUses: true };
  }
  if (was === is && before.required === after.required) return false;
  const description = `It is no longer required. ${OLD_READERS_REFUSE}`;
  return { kind: "changed", description, breaksWire: was && !is, affectsUses: true };
}

function oneofDifference(before: AnyField, after: AnyField): Difference | false {
  const [from, to] = [before, after].map((field) => (field.kind === "field" ? field.oneof?.protoName : undefined));
  if (from === to) return false;
  const ways = [from && `out of the oneof ${from}`, to && `into the oneof ${to}`].filter(Boolean).join(" and ");
  const description = `It moved ${ways}. Of the fields in a oneof, a reader keeps only the last.`;
  return { kind: "changed", description, breaksWire: true, affectsUses: true };
}

/** An option such as `jstype`, or one that a customizer reads, can change the type in TypeScript and nothing on the wire. */
function representationDifference(before: AnyField, after: AnyField): Difference | false {
  const settingsOf = ({ int64, bytes, maps, convert }: AnyField): string =>
    JSON.stringify([int64, bytes, maps, convert]);
  const description = "It has another type in TypeScript.";
  // A rule that names the field applies under one of its names only, though the code never saw the other type.
  const differs = before.protoName === after.protoName && settingsOf(before) !== settingsOf(after);
  return differs && { kind: "changed", description, affectsUses: true };
}

function presenceDifference(before: AnyField, after: AnyField): Difference | false {
  const description = `Being unset ${after.hasPresence ? "now" : "no longer"} differs from holding the zero value.`;
  return before.hasPresence !== after.hasPresence && { kind: "changed", description, affectsUses: true };
}

function defaultDifference(before: AnyField, after: AnyField): Difference | false {
  const [from, to] = [defaultOf(before), defaultOf(after)];
  const description = `Its default went from ${from} to ${to}, so data that lacks it means something else.`;
  return from !== to && { kind: "changed", description, breaksWire: true, affectsUses: true };
}

/** What an absent field stands for, written so that the defaults of compatible types compare: `true` is `1`. */
function defaultOf({ type, cardinality, defaultValue: value }: AnyField): string {
  if (cardinality !== "singular" || type.kind === "message") return "nothing";
  if (type.kind === "enum") {
    const { values } = type.enum;
    return `${(values.find(({ protoName }) => protoName === value) ?? values[0])?.number}`;
  }
  if (type.scalar !== "string" && type.scalar !== "bytes")
    return `${typeof value === "boolean" ? +value : (value ?? 0)}`;
  const bytes = value instanceof Uint8Array ? Buffer.from(value) : Buffer.from(`${value ?? ""}`);
  return Buffer.from(bytes.toString()).equals(bytes) ? JSON.stringify(bytes.toString()) : `0x${bytes.toString("hex")}`;
}
