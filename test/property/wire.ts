// A second, plain reading of the wire format, which shares no code with the runtime.
import { ScalarType } from "@bufbuild/protobuf";
import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";

const { Varint, Bit32, Bit64, LengthDelimited, StartGroup, EndGroup } = WireType;

/** Cuts bytes into `{ no, wireType, payload, end }`, and throws if they do not end with a whole record. */
export function recordsOf(bytes) {
  const reader = new BinaryReader(bytes);
  const records = [];
  while (reader.pos < reader.len) records.push(readRecord(reader, bytes, ...reader.tag()));
  return records;
}

/** Throws unless every message and packed list, at any depth, ends with a whole record or number. */
export function checkFraming(fields, bytes) {
  for (const { no, wireType, payload } of recordsOf(bytes)) {
    const field = fields.find(({ number }) => number === no);
    if (field?.fieldKind === "map") {
      if (wireType === LengthDelimited) checkFraming([{ number: 2, message: field.message }], payload);
    } else if (field?.message) {
      if (wireType === (field.delimitedEncoding ? StartGroup : LengthDelimited))
        checkFraming(field.message.fields, payload);
    } else if (isPackable(field) && wireType === LengthDelimited) {
      unpack(field, payload);
    }
  }
}

/**
 * Spells a message in another way that means the same: fields in any order, messages in parts, lists packed or not,
 * the value of a map's entry before its key, and varints with needless bytes.
 */
export function respell(draw, desc, bytes) {
  const queues = new Map();
  for (const record of recordsOf(bytes)) {
    const field = desc.fields.find(({ number }) => number === record.no);
    // The order of unknown fields shows, and what a closed enum has no name for is one of them.
    const isKnown = field !== undefined && field.enum?.open !== false;
    const key = isKnown ? field : "unknown";
    if (!queues.has(key)) queues.set(key, []);
    // Long lists stay as they are, since each choice is a step for shrinking.
    const queue = queues.get(key);
    queue.push(...(isKnown && queue.length < 20 ? spellings(draw, field, record) : [record]));
  }
  const lists = draw.shuffled([...queues.values()]);
  const cuts = lists.map((list) => draw.int(0, list.length));
  return join([
    ...lists.flatMap((list, i) => list.slice(0, cuts[i])),
    ...lists.flatMap((list, i) => list.slice(cuts[i])),
  ]);
}

function spellings(draw, field, record) {
  const { no, wireType, payload } = record;
  if (field.fieldKind === "map") return [{ ...record, payload: join(draw.shuffled(recordsOf(payload))) }];
  if (field.message) {
    const inner = recordsOf(respell(draw, field.message, payload));
    const cut = draw.int(0, inner.length);
    const parts = field.fieldKind === "message" && draw.chance(0.4) ? [inner.slice(0, cut), inner.slice(cut)] : [inner];
    return parts.map((part) => ({ ...record, payload: join(part) }));
  }
  if (isPackable(field) && payload.length < 1000 && draw.chance(0.5)) {
    if (wireType !== LengthDelimited) return [{ no, wireType: LengthDelimited, payload }];
    return unpack(field, payload);
  }
  if (wireType !== Varint || !draw.chance(0.3)) return [record];
  const padded = new Uint8Array(draw.int(payload.length, 10));
  padded.set(payload);
  return [{ ...record, payload: padded.map((byte, index) => (index < padded.length - 1 ? byte | 128 : byte)) }];
}

function readRecord(reader, bytes, no, wireType) {
  const length = wireType === LengthDelimited ? Number(reader.uint64()) : { [Bit32]: 4, [Bit64]: 8 }[wireType];
  const start = reader.pos;
  let stop = -1;
  if (wireType === StartGroup) {
    for (;;) {
      stop = reader.pos;
      const tag = reader.tag();
      if (tag[0] === no && tag[1] === EndGroup) break;
      readRecord(reader, bytes, ...tag);
    }
  } else if (wireType === Varint) reader.uint64();
  else reader.pos += length;
  if (!(reader.pos <= reader.len)) throw new Error(`field ${no} is not whole`);
  return { no, wireType, payload: bytes.subarray(start, stop < 0 ? reader.pos : stop), end: reader.pos };
}

function isPackable(field) {
  return field?.fieldKind === "list" && !field.message && ![ScalarType.STRING, ScalarType.BYTES].includes(field.scalar);
}

function unpack(field, payload) {
  const name = ScalarType[field.scalar] ?? "ENUM";
  const wireType = /FIXED64|DOUBLE/.test(name) ? Bit64 : /FIXED32|FLOAT/.test(name) ? Bit32 : Varint;
  const reader = new BinaryReader(payload);
  const records = [];
  while (reader.pos < reader.len) records.push(readRecord(reader, payload, field.number, wireType));
  return records;
}

function join(records) {
  const writer = new BinaryWriter();
  for (const { no, wireType, payload } of records) {
    writer.tag(no, wireType);
    if (wireType === LengthDelimited) writer.bytes(payload);
    else writer.raw(payload);
    if (wireType === StartGroup) writer.tag(no, EndGroup);
  }
  return writer.finish();
}
