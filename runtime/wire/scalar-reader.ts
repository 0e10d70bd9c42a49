import { type Fault, fault } from "./fault.js";
import { allocate } from "./platform.js";
import { readUtf8 } from "./utf8.js";
import { asDouble, asFloat, asInt64, asUint64, HIGH, LOW, words } from "./words.js";

/**
 * Reads tags and scalars, and knows no schema. Reading a number checks no bounds: a read past `end` leaves `pos`
 * past it, and `more`, which every loop asks before it uses a value, fails then.
 */
export class ScalarReader {
  readonly input: Uint8Array;
  pos = 0;
  end: number;
  lastTag = 0;

  constructor(input: Uint8Array) {
    this.input = input;
    this.end = input.length;
  }

  more(): boolean {
    if (this.pos > this.end) throw this.cutOff();
    return this.pos < this.end;
  }

  tag(): number {
    const byte = this.input[this.pos]!;
    if (byte > 127) return this.longTag();
    this.pos++;
    this.lastTag = byte;
    return byte;
  }

  int32(): number {
    const byte = this.input[this.pos]!;
    if (!(byte < 128)) return this.varint();
    this.pos++;
    return byte;
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  sint32(): number {
    const zigzag = this.int32();
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  bool(): boolean {
    return (this.varint() | words[HIGH]!) !== 0;
  }

  int64(): bigint {
    this.varint();
    return asInt64[0]!;
  }

  uint64(): bigint {
    this.varint();
    return asUint64[0]!;
  }

  sint64(): bigint {
    const low = this.varint();
    const high = words[HIGH]!;
    const sign = -(low & 1);
    words[LOW] = ((low >>> 1) | (high << 31)) ^ sign;
    words[HIGH] = (high >>> 1) ^ sign;
    return asInt64[0]!;
  }

  sfixed32(): number {
    const { input, pos } = this;
    this.pos = pos + 4;
    return input[pos]! | (input[pos + 1]! << 8) | (input[pos + 2]! << 16) | (input[pos + 3]! << 24);
  }

  fixed32(): number {
    return this.sfixed32() >>> 0;
  }

  float(): number {
    words[0] = this.sfixed32();
    return asFloat[0]!;
  }

  sfixed64(): bigint {
    this.twoWords();
    return asInt64[0]!;
  }

  fixed64(): bigint {
    this.twoWords();
    return asUint64[0]!;
  }

  double(): number {
    this.twoWords();
    return asDouble[0]!;
  }

  string(): string {
    const start = this.span();
    const text = readUtf8(this.input, start, this.pos, false);
    if (text === undefined) throw fault(this.lastTag, "the string is not valid UTF-8");
    return text;
  }

  /** A string whose schema asks for no UTF-8 validation. */
  looseString(): string {
    return readUtf8(this.input, this.span(), this.pos, true)!;
  }

  bytes(): Uint8Array {
    const start = this.span();
    const copy = allocate(this.pos - start);
    copyBytes(this.input, start, this.pos, copy, 0);
    return copy;
  }

  bytesView(): Uint8Array {
    const start = this.span();
    return new Uint8Array(this.input.buffer, this.input.byteOffset + start, this.pos - start);
  }

  /** Reads a length and steps over that many bytes. Returns where they start. */
  span(): number {
    let length = this.input[this.pos]!;
    if (length < 128) this.pos++;
    else length = (this.varint() >>> 0) + (words[HIGH] === 0 ? 0 : 2 ** 53);
    const start = this.pos;
    if (length > this.end - start) throw this.cutOff();
    this.pos = start + length;
    return start;
  }

  /** Reads a varint into `words`, and returns its low half. */
  varint(): number {
    const { input } = this;
    let pos = this.pos;
    let low = 0;
    let high = 0;
    for (let shift = 0; ; shift += 7) {
      if (pos >= this.end) throw this.cutOff();
      if (shift > 63) throw this.malformed("a varint is longer than ten bytes");
      const byte = input[pos++]!;
      if (shift < 32) low |= (byte & 127) << shift;
      if (shift >= 28) high |= shift === 28 ? (byte & 127) >> 4 : (byte & 127) << (shift - 32);
      if (byte < 128) break;
    }
    this.pos = pos;
    words[LOW] = low;
    words[HIGH] = high;
    return low;
  }

  malformed(reason: string): Fault {
    return fault(this.lastTag, `${reason}, at byte ${Math.min(this.pos, this.end)}`);
  }

  cutOff(): Fault {
    return this.malformed("the value is cut off");
  }

  private longTag(): number {
    const start = this.pos;
    this.lastTag = 0;
    const tag = this.varint() >>> 0;
    if (words[HIGH] !== 0 || this.pos - start > 5) throw this.malformed("a tag is too long");
    this.lastTag = tag;
    return tag;
  }

  private twoWords(): void {
    words[LOW] = this.sfixed32();
    words[HIGH] = this.sfixed32();
  }
}

export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, at: number): void {
  // Making the view that `set` needs costs about as much as a loop over this many bytes.
  if (end - start > 64) target.set(source.subarray(start, end), at);
  else for (let i = start; i < end; i++) target[at + i - start] = source[i]!;
}
