// Does from the table what generated code does in `write`.
import { tableOf } from "../enum.js";
import type { AnyEnumType, AnyMessageType } from "../table.js";
import { DELIMITED } from "../wire-type.js";
import * as fields from "../write-fields.js";
import * as packed from "../write-packed.js";
import * as scalars from "../write-scalars.js";
import type { Writer } from "../writer.js";
import {
  type ApplyConverter,
  entryTags,
  functionFor,
  type Kind,
  type TableField,
  tableFields,
  zeroScalar,
} from "./fields.js";

/** Writes the value of one key of the message. */
type Step = (writer: Writer, value: never) => void;
type Plan = (readonly [key: string, step: Step])[];

const plans = /* @__PURE__ */ new WeakMap<AnyMessageType, Plan>();

/** The `write` of a message that has no generated one. */
export function writeByTable(writer: Writer, message: object, type: AnyMessageType, apply: ApplyConverter): void {
  const values = message as Record<string, never> & { $unknown?: Uint8Array };
  for (const [key, step] of plans.get(type) ?? planFor(type, apply)) step(writer, values[key]!);
  if (type.$codec.unknownFields === "keep") fields.writeUnknown(writer, values.$unknown);
}

/** In the order of the numbers. The cases of a oneof share a step if no other field's number lies between them. */
function planFor(type: AnyMessageType, apply: ApplyConverter): Plan {
  const plan: Plan = [];
  const allCases = new Map<string, Set<unknown>>();
  let run = new Map<unknown, Step>();
  for (const field of tableFields(type, apply).sort((a, b) => a.number - b.number)) {
    const { holder, name } = field;
    if (field.oneof === undefined) {
      plan.push([holder, fieldStep(field)]);
      continue;
    }
    const cases = (allCases.get(holder) ?? new Set()).add(name);
    allCases.set(holder, cases);
    if (plan[plan.length - 1]?.[0] !== holder) {
      run = new Map();
      plan.push([holder, oneofStep(field, run, cases)]);
    }
    const write = valueStep(field);
    run.set(name, (writer, value) => write(writer, field.convert(value) as never));
  }
  plans.set(type, plan);
  return plan;
}

function oneofStep({ oneof, label }: TableField, run: Map<unknown, Step>, cases: Set<unknown>): Step {
  return (writer, held?: { case: string; value: never }) => {
    const write = run.get(held?.case);
    if (write) write(writer, held!.value);
    else if (!cases.has(held?.case)) fields.noCase(oneof!, held, label === "required");
  };
}

function fieldStep(field: TableField): Step {
  const write = valueStep(field);
  const isZero = field.label === "implicit" ? zeroTest(field) : undefined;
  return (writer, value) => {
    if (value === undefined && field.label === "optional") return;
    const wire = field.convert(value) as never;
    if (!isZero?.(wire)) write(writer, wire);
  };
}

function valueStep(field: TableField): Step {
  const { number, label, kind } = field;
  const type = field.type as never;
  const tag = number * 8 + (label === "map" || label === "packed" ? DELIMITED : field.wireType);
  const write: fields.Write =
    label === "packed"
      ? functionFor(packed, "writePacked", kind)
      : label === "nonzero"
        ? fields.writeNonzeroEnum
        : writerOf(kind);
  if (label === "repeated") return (writer, list) => fields.writeList(writer, tag, list, write, type);
  if (label !== "map") return (writer, value) => write(writer, tag, value, type);
  const [keyTag, valueTag] = entryTags(field);
  const writeKey = writerOf(field.key!);
  return (writer, map) => fields.writeMap(writer, tag, map, keyTag, writeKey, valueTag, write, type);
}

function writerOf(kind: Kind): fields.Write {
  return functionFor(kind === "message" || kind === "enum" ? fields : scalars, "write", kind);
}

/** Whether a field without presence is left out. A value of the wrong type is not, so that it fails. */
function zeroTest({ kind, type }: TableField): (wire: never) => boolean {
  if (kind === "enum") return (wire) => tableOf(type as AnyEnumType).numbers.get(wire) === 0;
  if (kind === "bytes") return scalars.isEmpty;
  if (kind === "float" || kind === "double") return scalars.isZero;
  const zero = zeroScalar(kind);
  return (wire) => wire === zero;
}
