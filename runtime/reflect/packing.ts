// What JSON and text share for the message inside an `Any`.
import type { Registry } from "../registry.js";
import { readMessage } from "../wire/decode.js";
import { encode } from "../wire/encode.js";
import { fault } from "../wire/fault.js";
import type { AnyMessageType } from "../wire/table.js";
import type { Descent } from "./descent.js";
import type { Field, Layout, Message } from "./layout.js";
import { at, inPayload, tooDeep, withoutPosition } from "./place.js";
import { checkScalar, wireValueOf } from "./values.js";

export const ANY = "google.protobuf.Any";

/** The checked wire values of a message that has only scalars without presence, such as an `Any` or a `Duration`. */
export function scalarsOf(layout: Layout, message: Message): unknown[] {
  return layout.fields.map((field: Field) => {
    const wire = wireValueOf(field, message);
    try {
      checkScalar(field.slot, wire);
    } catch (error) {
      throw at(error, field.number);
    }
    return wire;
  });
}

/** The full name after the last slash. A URL without a slash names nothing. */
export function typeNameIn(typeUrl: string): string | undefined {
  const slash = typeUrl.lastIndexOf("/");
  return slash < 0 ? undefined : typeUrl.slice(slash + 1);
}

/** The type of the message in an `Any`, if the registry has it. */
export function findPayloadType(typeUrl: string, registry: Registry | undefined): AnyMessageType | undefined {
  return registry?.getMessage(typeNameIn(typeUrl) ?? "");
}

/** A registry that a program's user did not make, as in the `decode` command, has its own advice for a missing type. */
export type RegistryWithAdvice = Registry & { readonly whenMissing?: string };

/** As `findPayloadType`, but throws a fault that says what is missing. */
export function payloadType(typeUrl: string, registry: RegistryWithAdvice | undefined): AnyMessageType {
  const type = findPayloadType(typeUrl, registry);
  if (type) return type;
  const reason = typeNameIn(typeUrl)
    ? (registry?.whenMissing ?? "is not in the registry: pass { registry: createRegistry(…) } with that type")
    : "is not a type URL";
  throw fault(0, reason, {
    code: typeNameIn(typeUrl) ? "unknownType" : "invalid",
    subject: JSON.stringify(typeUrl.slice(0, 200)),
  });
}

/** Decodes the payload and hands it to a writer. */
export function unpack<T>(
  descent: Descent,
  type: AnyMessageType,
  bytes: Uint8Array,
  write: (payload: unknown) => T,
): T {
  return descent.unpack((depthLeft) => {
    if (depthLeft < 1) throw tooDeep();
    try {
      return write(readMessage(type, bytes, depthLeft - 1));
    } catch (error) {
      throw inPayload(withoutPosition(error), type);
    }
  });
}

/** Encodes what a reader has just built. Only a converter that refuses its own result can make that fail. */
export function pack(type: AnyMessageType, message: unknown): Uint8Array {
  try {
    return encode(type, message);
  } catch (cause) {
    throw fault(0, "(on encoding what was read)", { code: "converter", subject: (cause as Error).message, cause });
  }
}
