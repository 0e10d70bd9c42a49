// Does from the table what generated code does in `read`.
import { tableOf } from "../enum.js";
import * as fields from "../read-fields.js";
import * as packed32 from "../read-packed.js";
import * as packed64 from "../read-packed-64.js";
import * as packedFixed from "../read-packed-fixed.js";
import * as scalars from "../read-scalars.js";
import { type Reader, readMessage } from "../reader.js";
import type { AnyEnumType, AnyMessageType } from "../table.js";
import { DELIMITED } from "../wire-type.js";
import {
  type ApplyConverter,
  entryTags,
  functionFor,
  type Kind,
  type TableField,
  tableFields,
  zeroName,
  zeroScalar,
} from "./fields.js";

/** Reads the value of one tag, and returns the member's new value. `held` is `undefined` until the member is read. */
type Step = (reader: Reader, held: never) => unknown;

interface Plan {
  /** By tag: the index of the member, and how to read into it. */
  readonly steps: Map<number, readonly [member: number, step: Step]>;
  /** For each key of the message, in order: its final value from what was read. */
  readonly members: (readonly [key: string, finish: (held: unknown) => unknown])[];
}

const plans = /* @__PURE__ */ new WeakMap<AnyMessageType, Plan>();

/** The `read` of a message that has no generated one. */
export function readByTable(reader: Reader, type: AnyMessageType, apply: ApplyConverter): unknown {
  const { steps, members } = plans.get(type) ?? planFor(type, apply);
  const { unknownFields } = type.$codec;
  const values = Array<unknown>(members.length);
  while (reader.more()) {
    const found = steps.get(reader.tag());
    if (found) values[found[0]] = found[1](reader, values[found[0]] as never);
    else if (unknownFields === "keep") reader.keep();
    else if (unknownFields === "reject") fields.reject(reader);
    else reader.skip();
  }
  const message: Record<string, unknown> = {};
  members.forEach(([key, finish], index) => {
    message[key] = finish(values[index]);
  });
  return message;
}

function planFor(type: AnyMessageType, apply: ApplyConverter): Plan {
  const plan: Plan = { steps: new Map(), members: [] };
  for (const field of tableFields(type, apply)) {
    // The cases of a oneof are neighbours in the table.
    if (plan.members[plan.members.length - 1]?.[0] !== field.holder) plan.members.push([field.holder, finisher(field)]);
    for (const [wireType, step] of stepsOf(field)) {
      plan.steps.set(field.number * 8 + wireType, [plan.members.length - 1, step]);
    }
  }
  plans.set(type, plan);
  return plan;
}

function stepsOf(field: TableField): [wireType: number, step: Step][] {
  const { label, wireType, name } = field;
  const type = field.type as never;
  const read = readerOf(field, field.kind);
  if (field.oneof !== undefined) {
    const step = (reader: Reader, held?: { case: string }): unknown => {
      const value = read(reader, type, field.kind === "message" ? held?.case === name : undefined);
      return value === undefined ? held : { case: name, value: field.convert(value) };
    };
    return [[wireType, step]];
  }
  if (label === "map") {
    const [keyTag, valueTag] = entryTags(field);
    const readKey = readerOf(field, field.key!);
    const step = (reader: Reader, map = new Map()): unknown => {
      fields.readEntry(reader, map, keyTag, readKey, valueTag, read, type);
      return map;
    };
    return [[DELIMITED, step]];
  }
  if (label !== "repeated" && label !== "packed") {
    return [[wireType, (reader, held) => read(reader, type, field.kind === "message" ? held : undefined) ?? held]];
  }
  const element: Step = (reader, list) => fields.readElement(reader, list ?? [], read, type);
  if (field.kind === "message" || wireType === DELIMITED) return [[wireType, element]];
  // Numbers may arrive packed or not, whatever the schema says.
  type ReadRun = (reader: Reader, list: unknown[], type: never) => unknown;
  const readRun: ReadRun =
    field.kind === "enum" && read !== fields.readEnum
      ? (reader, list) => packed32.readPacked(reader, list, read, type)
      : functionFor({ ...packed32, ...packed64, ...packedFixed }, "readPacked", field.kind);
  return [
    [wireType, element],
    [DELIMITED, (reader, list) => readRun(reader, list ?? [], type)],
  ];
}

function readerOf({ type, looseUtf8, view }: TableField, kind: Kind): fields.Read {
  if (kind === "message") return readMessage;
  if (kind === "string" && looseUtf8) return scalars.readLooseString;
  if (kind === "bytes" && view) return scalars.readBytesView;
  if (kind !== "enum") return functionFor(scalars, "read", kind);
  const { unnamed } = tableOf(type as AnyEnumType);
  return unnamed === "open" ? fields.readEnum : unnamed === "closed" ? fields.readClosedEnum : fields.readKnownEnum;
}

function finisher(field: TableField): (held: unknown) => unknown {
  const { label, number, oneof } = field;
  if (oneof !== undefined) return (held) => held ?? (label === "required" ? fields.missing(oneof) : undefined);
  if (label !== "nonzero") return (held) => field.convert(held ?? absent(field));
  return (held) => field.convert(fields.nonzero(number, held ?? zeroName(field), zeroName(field)));
}

/** The wire value of a field that the input lacks. */
function absent(field: TableField): unknown {
  const { label, kind } = field;
  if (label === "optional") return undefined;
  if (label === "required") return fields.missing(field.number);
  if (label === "map") return new Map();
  if (label !== "implicit") return [];
  if (kind === "enum") return zeroName(field);
  if (kind === "bytes") return scalars.noBytes();
  return zeroScalar(kind);
}
