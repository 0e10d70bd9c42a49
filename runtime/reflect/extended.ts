// Extensions are stored encoded, among the unknown fields of the message that they extend.
import type { Registry } from "../registry.js";
import type { Budget } from "../wire/budget.js";
import { readMessage } from "../wire/decode.js";
import type { AnyExtension } from "../wire/extension.js";
import { type Fault, fault, show } from "../wire/fault.js";
import { Reader } from "../wire/reader.js";
import type { AnyMessageType } from "../wire/table.js";
import { temporary } from "../wire/temporary.js";
import { DELIMITED, END_GROUP, START_GROUP, VARINT } from "../wire/wire-type.js";
import { finish } from "./build.js";
import { type Field, layoutOf, type Message } from "./layout.js";
import { pack } from "./packing.js";
import { inExtension, withoutPosition } from "./place.js";
import { concat, type RawField, rawFields, varint } from "./unknown.js";

// In a MessageSet, each extension is a group of its number and its bytes.
const ITEM = 1;
const ITEM_NUMBER_TAG = 2 * 8 + VARINT;
const ITEM_BYTES_TAG = 3 * 8 + DELIMITED;

/**
 * An extension with its value. Its `holder` is a message whose only field is the extension, so any codec can read it.
 */
export interface DecodedExtension {
  readonly extension: AnyExtension;
  /** The one field of the extension's holder. */
  readonly field: Field;
  readonly holder: Message;
}

/** The extensions in `unknown` that the registry knows, decoded, in the order of their numbers. */
export function findExtensions(
  type: AnyMessageType,
  unknown: Uint8Array,
  registry: Registry,
  maxDepth: number,
  budget?: Budget,
): DecodedExtension[] {
  const groups = new Map<AnyExtension, Uint8Array[]>();
  for (const raw of rawFields(unknown, maxDepth)) {
    const { number, bytes } = asOrdinaryField(type, raw);
    const extension = registry.getExtensionFor(type, number);
    if (extension && !groups.get(extension)?.push(bytes)) groups.set(extension, [bytes]);
  }
  return Array.from(groups, ([extension, parts]) => ({
    extension,
    field: fieldOf(extension),
    holder: readHolder(extension, parts, maxDepth, budget),
  })).sort((a, b) => a.extension.number - b.extension.number);
}

/** The extension as a field: the only one of its holder. */
export function fieldOf(extension: AnyExtension): Field {
  return layoutOf(extension.$holder).fields[0] as Field;
}

/** Decodes an extension from the unknown fields that have its number. */
export function readHolder(
  extension: AnyExtension,
  parts: readonly Uint8Array[],
  maxDepth: number,
  budget?: Budget,
): Message {
  try {
    return readMessage(extension.$holder, temporary(concat(parts)), maxDepth, budget) as Message;
  } catch (error) {
    throw inExtension(withoutPosition(error), extension);
  }
}

/** Rewrites an item of a MessageSet as the field that it stands for. */
export function asOrdinaryField(type: AnyMessageType, raw: RawField): Pick<RawField, "number" | "bytes"> {
  if (!type.$codec.messageSet || raw.number !== ITEM || raw.wireType !== START_GROUP) return raw;
  // `rawFields` has checked the nesting.
  const reader = new Reader(raw.value, Number.POSITIVE_INFINITY);
  const values: Uint8Array[] = [];
  let number = 0;
  for (let tag = reader.tag(); tag !== ITEM * 8 + END_GROUP; tag = reader.tag()) {
    const start = reader.pos;
    if (tag === ITEM_NUMBER_TAG) number = reader.varint() >>> 0;
    else reader.skip();
    if (tag === ITEM_BYTES_TAG) values.push(raw.value.subarray(start, reader.pos));
  }
  return { number, bytes: concat(values.flatMap((value) => [varint(number * 8 + DELIMITED), value])) };
}

/** The bytes for `$unknown`, from the encoded holder. In a MessageSet they are wrapped in an item. */
export function asStored(extension: AnyExtension, encoded: Uint8Array): Uint8Array {
  if (!extension.extendee.$codec.messageSet || encoded.length === 0) return encoded;
  const value = encoded.subarray(encoded.findIndex((byte) => byte < 128) + 1);
  const head = [ITEM * 8 + START_GROUP, ITEM_NUMBER_TAG, ...varint(extension.number), ITEM_BYTES_TAG];
  return concat([head, value, [ITEM * 8 + END_GROUP]]);
}

/** The fault for an extension of a type that does not keep unknown fields, and so cannot store it. */
export function noRoomFor(extension: AnyExtension): Fault | undefined {
  const { unknownFields = "strip" } = extension.extendee.$codec;
  if (unknownFields === "keep") return undefined;
  return fault(
    0,
    `the extension ${extension.typeName} is stored among the unknown fields, but ${extension.extendee.typeName} ` +
      `was generated with unknownFields: "${unknownFields}". Generate it with "keep"`,
  );
}

/** Finishes a holder that a reader has filled, and gives what belongs in `$unknown`. */
export function packExtension(extension: AnyExtension, holder: Message): Uint8Array {
  try {
    return asStored(extension, pack(extension.$holder, finish(layoutOf(extension.$holder), holder)));
  } catch (error) {
    throw inExtension(error, extension);
  }
}

/** The fault for a name in JSON or text that the type lacks. That of an extension is in brackets. */
export function notAField({ typeName }: AnyMessageType, name: string): Fault {
  const expected = name.startsWith("[") ? `an extension of ${typeName} in the registry` : `a field of ${typeName}`;
  return fault(0, `is not ${expected}`, { code: "unknownField", subject: show(name) });
}
