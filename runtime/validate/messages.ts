// Checks that read a message type's table, and so follow whatever settings it was generated with.
import { enumIn, type Field, layoutOf, type Message, type Slot } from "../reflect/layout.js";
import { fits, isZero } from "../reflect/values.js";
import { isMap } from "../wire/platform.js";
import type { AnyMessageType } from "../wire/table.js";
import { checkBytes, checkUnknown } from "./bytes.js";
import { type Check, checkWithin, type Payload, reject, rejectType, report } from "./check.js";
import { checkMap } from "./collections.js";
import { checkConverted } from "./converted.js";
import { checkEnum } from "./enums.js";
import { descend, fieldValue, isObject } from "./nesting.js";
import { checkRedacted } from "./redact.js";

/**
 * Checks a message's keys and types, but no rules. It is for types that have no schema, and fields whose rules are
 * ignored.
 */
export function checkMessage(type: AnyMessageType): Check<unknown> {
  return shapeOf(type, new Map(), new Set());
}

/** The rule `(buf.validate.message).oneof`: at most one of the fields is set, or if `required` exactly one. */
export function checkOneof(type: AnyMessageType, protoNames: readonly string[], required = false): Check<object> {
  const fields = layoutOf(type).fields.filter(({ info }) => protoNames.includes(info.protoName));
  const names = fields.map(({ info }) => info.name).join(", ");
  return (payload) => {
    const { length } = fields.filter((field) => isSet(field, fieldValue(payload.value as Message, field.info)));
    if (length > 1) report(payload, `Invalid input: only one of ${names} can be set`);
    if (length === 0 && required) report(payload, `Required: one of ${names} must be set`);
  };
}

function isSet({ info, slot, converter, cardinality }: Field, value: unknown): boolean {
  if (info.hasPresence) return value !== undefined;
  const wire = converter ? converter.encode(value) : value;
  if (cardinality !== "singular") return (isMap(wire) ? wire.size : (wire as unknown[]).length) > 0;
  return !isZero(slot, slot.kind === "float" ? Math.fround(wire as number) : wire);
}

/** `shapes` holds the checks that were made so far, since types may refer to each other. */
function shapeOf(
  type: AnyMessageType,
  shapes: Map<AnyMessageType, Check<unknown>>,
  ancestors: Set<unknown>,
): Check<unknown> {
  const keys = new Map<string, Check<unknown>>();
  const shape: Check<unknown> = (payload) => {
    const message = payload.value;
    if (!isObject(message) || Array.isArray(message)) return rejectType(payload, "object");
    if (!descend(payload, ancestors)) return;
    try {
      const hasUnknown = type.$codec.unknownFields === "keep" && "$unknown" in message;
      checkKeys(payload, message, hasUnknown ? new Map([...keys, ["$unknown", checkUnknown]]) : keys);
    } finally {
      ancestors.delete(message);
    }
  };
  shapes.set(type, shape);
  const valueCheck = (field: Field): Check<unknown> => {
    const { slot, info } = field;
    if (slot.kind === "message")
      return fieldCheckOf(field, shapes.get(slot.type) ?? shapeOf(slot.type, shapes, ancestors));
    return fieldCheckOf(
      field,
      slot.kind === "enum" ? enumOf(slot, info.required && !info.hasPresence) : scalarOf(slot),
    );
  };
  for (const field of layoutOf(type).fields) {
    const { key, cases, optional } = field;
    if (keys.has(key)) continue;
    const check = cases ? oneofOf([...cases.values()], valueCheck) : valueCheck(field);
    keys.set(key, optional ? (payload) => void (payload.value === undefined || check(payload)) : check);
  }
  return shape;
}

function checkKeys(payload: Payload<unknown>, object: Message, checks: ReadonlyMap<string, Check<unknown>>): void {
  const output: Message = {};
  for (const [key, check] of checks) output[key] = checkWithin(payload, object[key], check, (path) => [key, ...path]);
  const keys = Object.keys(object).filter((key) => !checks.has(key));
  if (keys.length > 0) reject(payload, { code: "unrecognized_keys", keys });
  payload.value = output;
}

function oneofOf(fields: readonly Field[], valueCheck: (field: Field) => Check<unknown>): Check<unknown> {
  const keysOf = (field: Field) =>
    new Map<string, Check<unknown>>().set("case", () => {}).set("value", valueCheck(field));
  const cases = new Map(fields.map((field) => [field.info.name, keysOf(field)]));
  return (payload) => {
    const chosen = payload.value;
    if (!isObject(chosen)) return rejectType(payload, "object");
    const keys = cases.get(chosen["case"] as string);
    if (keys) checkKeys(payload, chosen, keys);
    else reject(payload, { code: "invalid_value", values: [...cases.keys()], path: ["case"] });
  };
}

function fieldCheckOf({ cardinality, keySlot, converter, info }: Field, element: Check<unknown>): Check<unknown> {
  const wire = keySlot ? checkMap(scalarOf(keySlot), element) : cardinality === "list" ? listOf(element) : element;
  const check = converter ? checkConverted(converter, wire) : wire;
  return info.redact ? checkRedacted(check) : check;
}

function listOf(check: Check<unknown>): Check<unknown> {
  return (payload) => {
    if (!Array.isArray(payload.value)) return rejectType(payload, "array");
    payload.value = Array.from(payload.value, (item, index) =>
      checkWithin(payload, item, check, (path) => [index, ...path]),
    );
  };
}

function enumOf(slot: Slot, isNonzero: boolean): Check<unknown> {
  const { numbers, unnamed } = enumIn(slot);
  const names = [...numbers.keys()].filter((name) => !isNonzero || numbers.get(name) !== 0);
  return checkEnum(names, unnamed === "open" ? { notIn: [...numbers.values()] } : { in: [] });
}

function scalarOf(slot: Slot): Check<unknown> {
  if (slot.kind === "bytes") return checkBytes();
  return (payload) => void (fits(slot, payload.value) || rejectType(payload, slot.type as string));
}
