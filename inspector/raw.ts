// Messages without a schema. The wire says only how long a value is, so what a value holds is a guess.
import { isUtf8 } from "node:buffer";
import { shortestFloat } from "../runtime/reflect/float.js";
import { readBytesView, readDouble, readFixed32, readFixed64, readFloat, readUint64 } from "../runtime/v1.js";
import { isFault } from "../runtime/wire/fault.js";
import { DEFAULT_MAX_DEPTH, Reader, readMessage } from "../runtime/wire/reader.js";
import { DELIMITED, FIXED32, FIXED64, START_GROUP, VARINT } from "../runtime/wire/wire-type.js";
import { InputError } from "../support/errors.js";

type RawValue =
  | bigint
  | string
  | Buffer
  | RawField[]
  | { readonly fixed32: number; readonly float: number }
  | { readonly fixed64: bigint; readonly double: number };
type RawField = readonly [number: number, value: RawValue];

export function parseRaw(bytes: Uint8Array): RawField[] {
  try {
    return readFields(new Reader(bytes, DEFAULT_MAX_DEPTH));
  } catch (error) {
    throw isFault(error) ? new InputError(`not a protobuf message: ${error.$fault}`) : error;
  }
}

/** Keys are field numbers. A field that occurs more than once is an array. */
export function rawToJson(fields: readonly RawField[]): unknown {
  const byNumber = new Map<number, unknown[]>();
  for (const [number, value] of fields) {
    const json = jsonOf(value);
    if (!byNumber.get(number)?.push(json)) byNumber.set(number, [json]);
  }
  return Object.fromEntries(Array.from(byNumber, ([number, all]) => [number, all.length > 1 ? all : all[0]]));
}

/** In the order of the wire, as `protoc --decode_raw` prints it. */
export function rawToText(fields: readonly RawField[], indent = ""): string {
  const lines = fields.map(([number, value]) =>
    Array.isArray(value)
      ? `${indent}${number} {\n${rawToText(value, `${indent}  `)}${indent}}\n`
      : `${indent}${number}: ${textOf(value)}\n`,
  );
  return lines.join("");
}

function readFields(reader: Reader): RawField[] {
  const fields: RawField[] = [];
  while (reader.more()) {
    const tag = reader.tag();
    const read = tag > 7 ? READERS[tag & 7] : undefined;
    // The end of a group, or an invalid tag.
    if (read === undefined) reader.skip();
    else fields.push([tag >>> 3, read(reader)]);
  }
  return fields;
}

const READERS: Record<number, (reader: Reader) => RawValue> = {
  [VARINT]: readUint64,
  [FIXED32]: (reader) => ({ fixed32: peek(reader, readFixed32), float: shortestFloat(readFloat(reader)) }),
  [FIXED64]: (reader) => ({ fixed64: peek(reader, readFixed64), double: readDouble(reader) }),
  [DELIMITED]: (reader) => guess(readBytesView(reader), reader.depthLeft),
  [START_GROUP]: (reader) => readMessage(reader, { $codec: { read: readFields } }),
};

function peek<T>(reader: Reader, read: (reader: Reader) => T): T {
  const { pos } = reader;
  const value = read(reader);
  reader.pos = pos;
  return value;
}

/** Many words also parse as messages, while few messages are free of control characters. So clean text goes first. */
function guess(view: Uint8Array, depthLeft: number): RawValue {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.length);
  const isText = isUtf8(bytes);
  let controls = 0;
  if (isText) for (const byte of bytes) if (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13) controls++;
  // A line break is also the tag of field 1.
  if (isText && controls === 0 && (bytes[0] ?? 32) >= 32) return bytes.toString();
  try {
    if (depthLeft > 0) return readFields(new Reader(bytes, depthLeft - 1));
  } catch (error) {
    if (!isFault(error)) throw error;
  }
  return isText && controls * 4 <= bytes.length ? bytes.toString() : bytes;
}

function jsonOf(value: RawValue): unknown {
  if (typeof value === "string") return value;
  if (typeof value === "bigint") return value > Number.MAX_SAFE_INTEGER ? `${value}` : Number(value);
  if (Array.isArray(value)) return rawToJson(value);
  if (Buffer.isBuffer(value)) return { base64: value.toString("base64") };
  const float = (number: number): unknown => (Number.isFinite(number) ? number : `${number}`);
  return "float" in value
    ? { fixed32: value.fixed32, float: float(value.float) }
    : { fixed64: jsonOf(value.fixed64), double: float(value.double) };
}

function textOf(value: Exclude<RawValue, RawField[]>): string {
  if (typeof value === "bigint") return `${value}`;
  if (typeof value === "string") return JSON.stringify(value);
  if (Buffer.isBuffer(value)) return `"${value.toString("hex").replace(/../g, "\\x$&")}"`;
  return "float" in value
    ? `0x${value.fixed32.toString(16).padStart(8, "0")}`
    : `0x${value.fixed64.toString(16).padStart(16, "0")}`;
}
