import { fieldsOf } from "./fields.js";
import { findExtensions } from "./reflect/extended.js";
import { type Field, type Layout, layoutIn, layoutOf, type Message } from "./reflect/layout.js";
import { at, atKey, inExtension } from "./reflect/place.js";
import { unknownOf } from "./reflect/unknown.js";
import { wireValueOf } from "./reflect/values.js";
import type { Budget } from "./wire/budget.js";
import type { ExtensionChecker } from "./wire/decode.js";
import type { AnyExtension } from "./wire/extension.js";
import { show } from "./wire/fault.js";
import type { MessageType } from "./wire/message-type.js";
import { type AnyMessageType, isMessageType } from "./wire/table.js";

/** The types that an `Any` may hold, and the extensions that a message may have. */
export interface Registry extends ExtensionChecker {
  /** By full proto name, such as `shop.v1.Order`. */
  getMessage(typeName: string): MessageType<unknown> | undefined;
  /** By full proto name, such as `shop.v1.priority`. */
  getExtension(typeName: string): AnyExtension | undefined;
  /** The extension of `extendee` that has this field number. */
  getExtensionFor(extendee: AnyMessageType, number: number): AnyExtension | undefined;
}

/**
 * A registry for the `registry` option of JSON, text and `decode`. It takes message types, extensions, and generated
 * modules (`import * as shop`), and also learns the types of their fields. If two have the same name, the later wins.
 */
export function createRegistry(...sources: readonly (AnyMessageType | AnyExtension | object)[]): Registry {
  const messages = new Map<string, AnyMessageType>();
  const extensions = new Map<string, AnyExtension>();
  const byNumber = new Map<string, AnyExtension>();
  for (const source of sources) {
    if (typeof source !== "object" || source === null) {
      throw new TypeError(`createRegistry: ${show(source)} is not a message type, an extension or a module`);
    }
    for (const entry of entriesOf(source, new Set())) {
      if (isMessageType(entry)) {
        messages.set(entry.typeName, entry);
      } else {
        extensions.set(entry.typeName, entry);
        byNumber.set(`${entry.extendee.typeName} ${entry.number}`, entry);
      }
    }
  }
  let linked = false;
  const registry: Registry = {
    getMessage(typeName) {
      if (!linked && !messages.has(typeName)) {
        addFieldTypes(messages, extensions.values());
        linked = true;
      }
      return messages.get(typeName) as MessageType<unknown> | undefined;
    },
    getExtension: (typeName) => extensions.get(typeName),
    getExtensionFor: (extendee, number) => byNumber.get(`${extendee.typeName} ${number}`),
    $checkExtensions(type, message, maxDepth, budget) {
      if (extensions.size > 0) checkMessage(registry, layoutOf(type), message as Message, maxDepth, budget);
    },
  };
  return registry;
}

/** Goes into nested objects, since a generated index has a namespace for each package. */
function* entriesOf(source: unknown, seen: Set<unknown>): Generator<AnyMessageType | AnyExtension> {
  if (typeof source !== "object" || source === null || seen.has(source)) return;
  seen.add(source);
  if (isMessageType(source) || "$holder" in source) yield source as AnyMessageType | AnyExtension;
  else for (const value of Object.values(source)) yield* entriesOf(value, seen);
}

function addFieldTypes(messages: Map<string, AnyMessageType>, extensions: Iterable<AnyExtension>): void {
  const addFrom = (owner: AnyMessageType): void => {
    for (const { type } of fieldsOf(owner)) {
      if (type.kind !== "message" || messages.has(type.message.typeName)) continue;
      messages.set(type.message.typeName, type.message);
    }
  };
  for (const { $holder } of extensions) addFrom($holder);
  // The loop also visits what it adds.
  for (const type of messages.values()) addFrom(type);
}

function checkMessage(registry: Registry, layout: Layout, message: Message, depthLeft: number, budget?: Budget): void {
  for (const field of layout.fields) checkField(registry, field, message, depthLeft, budget);
  const unknown = unknownOf(layout, message);
  if (unknown === undefined) return;
  for (const { extension, field, holder } of findExtensions(layout.type, unknown, registry, depthLeft, budget)) {
    try {
      checkField(registry, field, holder, depthLeft, budget);
    } catch (error) {
      throw inExtension(error, extension);
    }
  }
}

function checkField(registry: Registry, field: Field, message: Message, depthLeft: number, budget?: Budget): void {
  if (field.slot.kind !== "message") return;
  const wire = wireValueOf(field, message);
  if (wire === undefined) return;
  const entries = field.cardinality === "singular" ? [[undefined, wire]] : (wire as unknown[]).entries();
  for (const [key, value] of entries) {
    try {
      checkMessage(registry, layoutIn(field.slot), value as Message, depthLeft - 1, budget);
    } catch (error) {
      throw at(atKey(error, key), field.number);
    }
  }
}
