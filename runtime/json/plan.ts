// What JSON needs to know of a message type, beyond its layout.
import { enumIn, type Field, intern, type Layout, layoutOf, type Slot } from "../reflect/layout.js";
import type { AnyMessageType } from "../wire/table.js";

const NULL_VALUE = "google.protobuf.NullValue";

/** A field's key in JSON, prepared for writing and comparing without a string. */
export interface Key {
  readonly name: string;
  /** `"name":` in ASCII. */
  readonly codes: readonly number[];
  /** The same codes, packed four to a 32-bit word. */
  readonly words: readonly number[];
}

/** A field, with what JSON needs to know of it. */
export interface JsonField extends Field {
  readonly kind: Slot["kind"];
  /** Whether a truthy value can be written as it is: it needs no converter, and cannot be the zero value. */
  readonly writesAsIs: boolean;
  readonly jsonKey: Key;
  readonly protoKey: Key;
  /** Whether `null` is a value of its type, rather than the lack of one. */
  readonly nullIsValue: boolean;
  /** The custom JSON names of its enum's values, by proto name. */
  readonly jsonNames: ReadonlyMap<string, string> | undefined;
  /** The index of the last of the adjacent fields that share its oneof. */
  readonly runEnd: number;
  /** For a field that holds messages; see `planIn`. */
  plan: Plan | undefined;
  /** The field whose key followed this one's when text was last read. */
  likelyNext: JsonField | undefined;
}

/** How a type is written in JSON. An `unwrapped` type, such as a wrapper or a Struct, is written as its one field. */
export type Form = "object" | "unwrapped" | "Value" | "Any" | "Timestamp" | "Duration" | "FieldMask";

/** A message type, with what JSON needs to know of it. */
export interface Plan {
  readonly layout: Layout;
  readonly form: Form;
  /** In the same order as the layout's fields. */
  readonly fields: readonly JsonField[];
  readonly byName: ReadonlyMap<string, JsonField>;
  /** The field whose key came first when text was last read. */
  likelyNext: JsonField | undefined;
}

const plans = /* @__PURE__ */ new WeakMap<AnyMessageType, Plan>();

export function planOf(type: AnyMessageType): Plan {
  let plan = plans.get(type);
  if (plan === undefined) {
    plan = makePlan(layoutOf(type));
    plans.set(type, plan);
  }
  return plan;
}

/** The plan of the messages that a field holds. It is found on first use, since types may refer to each other. */
export function planIn(field: JsonField): Plan {
  field.plan ??= planOf(field.slot.type as AnyMessageType);
  return field.plan;
}

function keyOf(name: string): Key {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = `${JSON.stringify(name).replace(/[\x80-\uffff]/g, escapeUnit)}:`;
  const codes = Array.from(text, (character) => character.charCodeAt(0));
  const words: number[] = [];
  for (const [index, code] of codes.entries())
    words[index >> 2] = (words[index >> 2] ?? 0) | (code << (8 * (index & 3)));
  return { name: intern(name), codes, words };
}

/**
 * proto2 lets fields share a JSON name. The one that is spelled so keeps it, or else the one with the lowest number.
 */
function ownersOfJsonNames({ fields }: Layout): Map<string, Field> {
  const owners = new Map<string, Field>();
  for (const field of fields) {
    const { jsonName, protoName } = field.info;
    if (protoName === jsonName || !owners.has(jsonName)) owners.set(jsonName, field);
  }
  return owners;
}

function makePlan(layout: Layout): Plan {
  const owners = ownersOfJsonNames(layout);
  const fields = layout.fields.map((field): JsonField => {
    const { slot, info, cases } = field;
    let runEnd = field.index;
    while (cases && layout.fields[runEnd + 1]?.cases === cases) runEnd++;
    const jsonKey = keyOf(owners.get(info.jsonName) === field ? info.jsonName : info.protoName);
    // With a spread, V8 would store the later properties outside the object, where they are slower to read.
    return {
      info,
      number: field.number,
      index: field.index,
      key: field.key,
      name: field.name,
      cardinality: field.cardinality,
      slot,
      keySlot: field.keySlot,
      converter: field.converter,
      optional: field.optional,
      cases,
      kind: slot.kind,
      writesAsIs:
        field.cardinality === "singular" &&
        field.converter === undefined &&
        (info.hasPresence || (slot.kind !== "enum" && slot.kind !== "bytes")),
      jsonKey,
      protoKey: info.protoName === jsonKey.name ? jsonKey : keyOf(info.protoName),
      nullIsValue:
        slot.kind === "message"
          ? formOf(slot.type) === "Value"
          : slot.kind === "enum" && enumIn(slot).typeName === NULL_VALUE,
      jsonNames: jsonNamesOf(slot),
      runEnd,
      plan: undefined,
      likelyNext: undefined,
    };
  });
  // Where one field's JSON name is another's proto name, the JSON name wins.
  const byName = new Map(fields.map((field) => [field.protoKey.name, field]));
  for (const field of fields) byName.set(field.jsonKey.name, field);
  return { layout, form: formOf(layout.type), fields, byName, likelyNext: undefined };
}

function jsonNamesOf({ table }: Slot): Map<string, string> | undefined {
  const renamed = table?.rows.flatMap(([name, , , jsonName]) =>
    jsonName === undefined ? [] : [[name, jsonName] as const],
  );
  return renamed?.length ? new Map(renamed) : undefined;
}

function formOf({ typeName }: AnyMessageType): Form {
  const name = /^google\.protobuf\.(\w+)$/.exec(typeName)?.[1] ?? "";
  if (/^(Struct|(List|Double|Float|U?Int(32|64)|Bool|String|Bytes)Value)$/.test(name)) return "unwrapped";
  return (["Value", "Any", "Timestamp", "Duration", "FieldMask"] as const).find((form) => form === name) ?? "object";
}
