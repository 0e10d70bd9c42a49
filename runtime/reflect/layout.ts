// The table of a message type, prepared once for the functions that walk messages: JSON, text, `equals` and `clone`.
import { type FieldInfo, type FieldType, fieldsOf } from "../fields.js";
import { type EnumTable, tableOf } from "../wire/enum.js";
import { type AnyEnumType, type AnyMessageType, type Converter, rowOf, type ScalarName } from "../wire/table.js";

/** Any message, as the functions that walk one see it. */
export type Message = Record<string, unknown> & { $unknown?: Uint8Array };

/** Scalars that differ only on the wire are of one kind. */
export type ScalarKind = "int32" | "uint32" | "int64" | "uint64" | "float" | "double" | "bool" | "string" | "bytes";

/**
 * The type of one value: of a field, an element or a map's key. All variants have the same keys, which keeps V8 fast.
 */
export type Slot =
  | { readonly kind: ScalarKind; readonly type: ScalarName; readonly table: undefined; layout: undefined }
  | { readonly kind: "enum"; readonly type: AnyEnumType; readonly table: EnumTable; layout: undefined }
  | { readonly kind: "message"; readonly type: AnyMessageType; readonly table: undefined; layout: Layout | undefined };
export type MessageSlot = Extract<Slot, { kind: "message" }>;

/** A field, with what walking a message needs at hand. */
export interface Field {
  readonly info: FieldInfo;
  readonly number: number;
  /** Its place in `Layout.fields`. */
  readonly index: number;
  /** The message's key that holds it: its own, or that of its oneof. */
  readonly key: string;
  /** Its `case` in a oneof. */
  readonly name: string;
  readonly cardinality: FieldInfo["cardinality"];
  readonly slot: Slot;
  readonly keySlot: Slot | undefined;
  readonly converter: Converter | undefined;
  /** Whether its key may hold `undefined`. */
  readonly optional: boolean;
  /** All the fields of its oneof, by `case`. */
  readonly cases: ReadonlyMap<unknown, Field> | undefined;
}

/** A message type, prepared for walking its messages. */
export interface Layout {
  readonly type: AnyMessageType;
  /** In the order of their numbers. */
  readonly fields: readonly Field[];
  /** Those that are required or converted, which a reader has to visit at the end. */
  readonly unfinished: readonly Field[];
  /** Every key that is always there, in the order of declaration, holding `undefined`. */
  readonly template: Readonly<Message>;
}

const layouts = /* @__PURE__ */ new WeakMap<AnyMessageType, Layout>();

export function layoutOf(type: AnyMessageType): Layout {
  let layout = layouts.get(type);
  if (layout === undefined) {
    layout = layOut(type);
    layouts.set(type, layout);
  }
  return layout;
}

/** Found on first use, since types may refer to each other. */
export function layoutIn(slot: MessageSlot): Layout {
  slot.layout ??= layoutOf(slot.type);
  return slot.layout;
}

/** The table of an enum's slot. */
export function enumIn(slot: Slot): EnumTable {
  return slot.table as EnumTable;
}

/** V8's canonical copy of a string, which it can look up and compare by address. */
export function intern(name: string): string {
  return Object.keys({ [name]: 0 })[0] as string;
}

function layOut(type: AnyMessageType): Layout {
  const declared = fieldsOf(type);
  const oneofs = new Map(declared.map(({ oneof }) => [oneof, oneof && new Map<unknown, Field>()]));
  const fields = [...declared]
    .sort((a, b) => a.number - b.number)
    .map((info, index) => {
      const cases = oneofs.get(info.oneof);
      const field: Field = {
        info,
        number: info.number,
        index,
        key: keyOf(info),
        name: intern(info.name),
        cardinality: info.cardinality,
        slot: slotOf(info.type),
        keySlot: info.mapKey && slotOf({ kind: "scalar", scalar: info.mapKey }),
        converter: info.$converter,
        optional: info.hasPresence && !(info.oneof ?? info).required,
        cases,
      };
      cases?.set(field.name, field);
      return field;
    });
  const isAbsent = (info: FieldInfo): boolean =>
    info.omittable && rowOf(type, info.number)?.[4]?.omittable === "absent";
  return {
    type,
    fields,
    unfinished: fields.filter(({ info, converter }) => converter || (info.oneof ?? info).required),
    template: Object.fromEntries(declared.filter((info) => !isAbsent(info)).map((info) => [keyOf(info), undefined])),
  };
}

function keyOf(info: FieldInfo): string {
  return intern((info.oneof ?? info).name);
}

function slotOf(type: FieldType): Slot {
  if (type.kind === "message") return { kind: "message", type: type.message, table: undefined, layout: undefined };
  if (type.kind === "enum") return { kind: "enum", type: type.enum, table: tableOf(type.enum), layout: undefined };
  const kind = intern(type.scalar.replace(/^s(int|fixed)/, "int").replace("fixed", "uint")) as ScalarKind;
  return { kind, type: type.scalar, table: undefined, layout: undefined };
}
