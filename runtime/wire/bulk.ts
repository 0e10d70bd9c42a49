// The inner loops of packed fields. Each type has its own, so that the engine sees one kind of array in it.
import { tableOf } from "./enum.js";
import type { AnyEnumType } from "./table.js";
import { EIGHT_BYTES, HIGH as HIGH_WORD } from "./words.js";
import type { Writer } from "./writer.js";

// Views of our own, because V8 folds a module's constants into its loops, but not its imports.
const words = /* @__PURE__ */ new Int32Array(EIGHT_BYTES);
const asInt64 = /* @__PURE__ */ new BigInt64Array(EIGHT_BYTES);
const HIGH = HIGH_WORD;

/** The bytes that a value can take. The caller has reserved them. */
export const WIDEST = 10;

const LARGEST_FLOAT = 3.4028234663852886e38;

type List = readonly unknown[];
type Sign = "int" | "uint" | "sint";

/** Writes values from `from` on for as long as they fit, and returns where it stopped. */
export type Bulk = (writer: Writer, list: List, from: number, to: number, type: never) => number;

/** The integers from 0 to 2^31 - 1, which int32 and uint32 write alike. */
export function naturals(writer: Writer, list: List, from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++) {
    const value = list[index];
    if (typeof value !== "number" || (value & 0x7fffffff) !== value) break;
    let rest = value | 0;
    for (; rest > 16383; rest >>= 7) buffer[pos++] = rest | 128;
    // Without a branch: in real lists, the processor cannot foresee whether a value takes one byte or two.
    const second = (127 - rest) >>> 31;
    buffer[pos] = rest | (second << 7);
    buffer[(pos + 1) | 0] = rest >> 7;
    pos = (pos + 1 + second) | 0;
  }
  writer.pos = pos;
  return index;
}

export function zigzags(writer: Writer, list: List, from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++) {
    const value = list[index];
    if (typeof value !== "number" || (value | 0) !== value) break;
    let rest = (value << 1) ^ (value >> 31);
    for (; (rest & ~127) !== 0; rest = (rest >>> 7) | 0) buffer[pos++] = rest | 128;
    buffer[pos++] = rest;
  }
  writer.pos = pos;
  return index;
}

export function varints64(writer: Writer, list: List, from: number, to: number, sign: Sign): number {
  const { buffer } = writer;
  const view = viewOf(writer);
  const isZigzag = sign === "sint";
  let pos = writer.pos;
  let index = from;
  for (; index < to && load64(list[index], sign); index++) {
    let low = words[1 - HIGH]!;
    let high = words[HIGH]!;
    if (isZigzag) {
      const flip = high >> 31;
      high = ((high << 1) | (low >>> 31)) ^ flip;
      low = (low << 1) ^ flip;
    }
    // Four bytes at a time while more follow, since timestamps and ids take nine.
    for (; (high | (low >>> 28)) !== 0; high = (high >>> 28) | 0) {
      const spread = (low & 127) | ((low << 1) & 0x7f00) | ((low << 2) & 0x7f0000) | ((low << 3) & 0x7f000000);
      view.setInt32(pos, spread | 0x80808080, true);
      pos += 4;
      low = (low >>> 28) | (high << 4);
    }
    for (; low > 127; low >>= 7) buffer[pos++] = low | 128;
    buffer[pos++] = low;
  }
  writer.pos = pos;
  return index;
}

export function bools(writer: Writer, list: List, from: number, to: number): number {
  const { buffer } = writer;
  let pos = writer.pos;
  let index = from;
  for (; index < to && typeof list[index] === "boolean"; index++) buffer[pos++] = list[index] === true ? 1 : 0;
  writer.pos = pos;
  return index;
}

export function enums(writer: Writer, list: List, from: number, to: number, type: AnyEnumType): number {
  const { buffer } = writer;
  const { numbers, names } = tableOf(type);
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++) {
    const value = list[index];
    // Comparing with the first few names is faster than the lookup.
    let number: number | undefined = 0;
    while (number < 4 && names[number] !== value) number++;
    if (number === 4 || value === undefined) number = numbers.get(value as string);
    if (number === undefined) break;
    pos = putVarint(buffer, pos, number, number >> 31);
  }
  writer.pos = pos;
  return index;
}

export function floats(writer: Writer, list: List, from: number, to: number): number {
  const view = viewOf(writer);
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++, pos += 4) {
    const value = list[index];
    if (typeof value !== "number" || Math.abs(value) > LARGEST_FLOAT) break;
    view.setFloat32(pos, value, true);
  }
  writer.pos = pos;
  return index;
}

export function doubles(writer: Writer, list: List, from: number, to: number): number {
  const view = viewOf(writer);
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++, pos += 8) {
    const value = list[index];
    if (typeof value !== "number") break;
    view.setFloat64(pos, value, true);
  }
  writer.pos = pos;
  return index;
}

export function fixed32s(writer: Writer, list: List, from: number, to: number, sign: Sign): number {
  const view = viewOf(writer);
  let pos = writer.pos;
  let index = from;
  for (; index < to; index++, pos += 4) {
    const value = list[index];
    if (typeof value !== "number" || (sign === "uint" ? value >>> 0 : value | 0) !== value) break;
    view.setInt32(pos, value, true);
  }
  writer.pos = pos;
  return index;
}

export function fixed64s(writer: Writer, list: List, from: number, to: number, sign: Sign): number {
  const view = viewOf(writer);
  let pos = writer.pos;
  let index = from;
  for (; index < to && load64(list[index], sign); index++, pos += 8) {
    view.setInt32(pos, words[1 - HIGH]!, true);
    view.setInt32(pos + 4, words[HIGH]!, true);
  }
  writer.pos = pos;
  return index;
}

/** Puts the value into `words`, if it fits. */
function load64(value: unknown, sign: Sign): boolean {
  if (typeof value !== "bigint") return false;
  asInt64[0] = value;
  return sign === "uint" ? BigInt.asUintN(64, value) === value : BigInt.asIntN(64, value) === value;
}

const views = /* @__PURE__ */ new WeakMap<Uint8Array, DataView>();

function viewOf({ buffer }: Writer): DataView {
  let view = views.get(buffer);
  if (view === undefined) {
    view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    views.set(buffer, view);
  }
  return view;
}

function putVarint(buffer: Uint8Array, start: number, lowHalf: number, highHalf: number): number {
  let pos = start;
  let low = lowHalf;
  for (let high = highHalf; high !== 0; high = (high >>> 7) | 0) {
    buffer[pos++] = low | 128;
    low = (low >>> 7) | (high << 25);
  }
  for (; (low & ~127) !== 0; low = (low >>> 7) | 0) buffer[pos++] = low | 128;
  buffer[pos] = low;
  return pos + 1;
}
