// Zod passes a value that contains itself, which cannot be encoded, and overflows the stack on a very deep one.
import { type FieldInfo, fieldsOf } from "../fields.js";
import type { Message } from "../reflect/layout.js";
import { isMap } from "../wire/platform.js";
import type { AnyMessageType } from "../wire/table.js";
import { type Check, checkWithin, type Payload, reject } from "./check.js";
import { pathStepOf } from "./collections.js";
import { checkRedacted } from "./redact.js";

/** In levels of messages. It is above the default of `decode`, and half of where zod can overflow the stack. */
const MAX_DEPTH = 150;

/**
 * Refuses a cyclic or very deep message. It runs before the schema of a recursive type, which checks everything else.
 */
export function checkNesting(type: AnyMessageType): Check<unknown> {
  return (payload) => walk(payload, type, new Set());
}

/** Adds the message to its ancestors, unless it is among them or has too many. */
export function descend(payload: Payload<unknown>, ancestors: Set<unknown>): boolean {
  if (ancestors.has(payload.value)) reject(payload, "Invalid input: the message contains itself");
  else if (ancestors.size === MAX_DEPTH) reject(payload, `Invalid input: nested more than ${MAX_DEPTH} messages deep`);
  else return Boolean(ancestors.add(payload.value));
  return false;
}

export function isObject(value: unknown): value is Message {
  return typeof value === "object" && value !== null;
}

/** The value of a field. For a member of a oneof that holds another case, it is `undefined`. */
export function fieldValue(message: Message, { name, oneof }: FieldInfo): unknown {
  if (oneof === undefined) return message[name];
  const chosen = message[oneof.name];
  return isObject(chosen) && chosen["case"] === name ? chosen["value"] : undefined;
}

function walk(payload: Payload<unknown>, type: AnyMessageType, ancestors: Set<unknown>): void {
  const message = payload.value;
  if (!isObject(message) || !descend(payload, ancestors)) return;
  for (const field of fieldsOf(type)) {
    const { type: held, redact } = field;
    const value = held.kind === "message" ? fieldValue(message, field) : undefined;
    if (held.kind !== "message" || value === undefined) continue;
    const check: Check<unknown> = () => walkField(payload, field, held.message, onWire(field, value), ancestors);
    (redact ? checkRedacted(check) : check)(payload);
  }
  ancestors.delete(message);
}

function walkField(
  payload: Payload<unknown>,
  { name, oneof, cardinality }: FieldInfo,
  type: AnyMessageType,
  value: unknown,
  ancestors: Set<unknown>,
): void {
  if (!isObject(value)) return;
  const visit = (element: unknown, ...place: PropertyKey[]): void => {
    // One issue is enough, and a web of cycles has no end of paths.
    if (payload.issues.length > 0) return;
    checkWithin(
      payload,
      element,
      (part) => walk(part, type, ancestors),
      (path) => [...place, ...path],
    );
  };
  if (cardinality === "singular") visit(value, ...(oneof ? [oneof.name, "value"] : [name]));
  else if (Array.isArray(value)) for (const [index, item] of value.entries()) visit(item, name, index);
  else for (const [key, item] of isMap(value) ? value : Object.entries(value)) visit(item, name, pathStepOf(key));
}

function onWire({ $converter }: FieldInfo, value: unknown): unknown {
  try {
    return $converter ? $converter.encode(value) : value;
  } catch {
    // The schema will say what is wrong with it.
    return value;
  }
}
