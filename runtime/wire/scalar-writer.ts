import { misfit } from "./fault.js";
import { Output } from "./output.js";
import { isBytes } from "./platform.js";
import { isWellFormed } from "./utf8.js";
import { asDouble, asFloat, asInt64, asUint64, HIGH, LOW, words } from "./words.js";

/** Up to this many characters, a loop here beats the fixed cost of a call into the platform. */
const SHORT_WRITE = 40;

/** Checks and writes scalars, and knows no schema. A tag of 0 writes the value alone, as in a packed field. */
export class ScalarWriter extends Output {
  int32(tag: number, value: number): void {
    if (!isInt32(value)) throw misfit(tag, value, "an int32");
    if (value < 0) this.varint64(tag, value, -1);
    else this.varint32(tag, value);
  }

  uint32(tag: number, value: number): void {
    if (!isUint32(value)) throw misfit(tag, value, "a uint32");
    this.varint32(tag, value);
  }

  sint32(tag: number, value: number): void {
    if (!isInt32(value)) throw misfit(tag, value, "an sint32");
    this.varint32(tag, (value << 1) ^ (value >> 31));
  }

  bool(tag: number, value: boolean): void {
    if (typeof value !== "boolean") throw misfit(tag, value, "a bool");
    this.varint32(tag, value ? 1 : 0);
  }

  int64(tag: number, value: bigint): void {
    loadSigned(tag, value, "an int64");
    this.varint64(tag, words[LOW]!, words[HIGH]!);
  }

  uint64(tag: number, value: bigint): void {
    loadUnsigned(tag, value, "a uint64");
    this.varint64(tag, words[LOW]!, words[HIGH]!);
  }

  sint64(tag: number, value: bigint): void {
    loadSigned(tag, value, "an sint64");
    const low = words[LOW]!;
    const high = words[HIGH]!;
    const sign = high >> 31;
    this.varint64(tag, (low << 1) ^ sign, ((high << 1) | (low >>> 31)) ^ sign);
  }

  sfixed32(tag: number, value: number): void {
    if (!isInt32(value)) throw misfit(tag, value, "an sfixed32");
    this.word(this.tag(tag), value);
  }

  fixed32(tag: number, value: number): void {
    if (!isUint32(value)) throw misfit(tag, value, "a fixed32");
    this.word(this.tag(tag), value);
  }

  float(tag: number, value: number): void {
    if (!isFloat(value)) throw misfit(tag, value, "a float");
    asFloat[0] = value;
    this.word(this.tag(tag), words[0]!);
  }

  sfixed64(tag: number, value: bigint): void {
    loadSigned(tag, value, "an sfixed64");
    this.twoWords(tag);
  }

  fixed64(tag: number, value: bigint): void {
    loadUnsigned(tag, value, "a fixed64");
    this.twoWords(tag);
  }

  double(tag: number, value: number): void {
    if (typeof value !== "number") throw misfit(tag, value, "a double");
    asDouble[0] = value;
    this.twoWords(tag);
  }

  string(tag: number, value: string): void {
    if (typeof value !== "string") throw misfit(tag, value, "a string");
    const { length } = value;
    if (length <= SHORT_WRITE) {
      const pos = this.tag(tag) + 1;
      const { buffer } = this;
      let seen = 0;
      for (let i = 0; i < length; i++) {
        const code = value.charCodeAt(i);
        seen |= code;
        buffer[pos + i] = code;
      }
      if (seen < 128) {
        buffer[pos - 1] = length;
        this.pos = pos + length;
        return;
      }
    }
    this.longString(tag, value);
  }

  bytes(tag: number, value: Uint8Array): void {
    if (!isBytes(value)) throw misfit(tag, value, "a Uint8Array");
    this.varint32(tag, value.length);
    this.raw(value);
  }

  varint32(tag: number, value: number): void {
    let pos = this.tag(tag);
    const { buffer } = this;
    let rest = value | 0;
    for (; rest & ~127; rest >>>= 7) buffer[pos++] = rest | 128;
    buffer[pos] = rest;
    this.pos = pos + 1;
  }

  private varint64(tag: number, lowHalf: number, highHalf: number): void {
    let pos = this.tag(tag);
    const { buffer } = this;
    let low = lowHalf;
    for (let high = highHalf; high !== 0 || low & ~127; high >>>= 7) {
      buffer[pos++] = low | 128;
      low = (low >>> 7) | (high << 25);
    }
    buffer[pos] = low;
    this.pos = pos + 1;
  }

  private longString(tag: number, value: string): void {
    const start = this.open(tag);
    const { setAside } = this;
    if (this.text(value) !== value.length && !isWellFormed(value)) {
      throw misfit(tag, value, "valid Unicode: it has a lone surrogate");
    }
    this.close(start, setAside);
  }

  private word(pos: number, value: number): void {
    const { buffer } = this;
    buffer[pos] = value;
    buffer[pos + 1] = value >> 8;
    buffer[pos + 2] = value >> 16;
    buffer[pos + 3] = value >> 24;
    this.pos = pos + 4;
  }

  private twoWords(tag: number): void {
    this.word(this.tag(tag), words[LOW]!);
    this.word(this.pos, words[HIGH]!);
  }
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function isUint32(value: unknown): value is number {
  return typeof value === "number" && value >>> 0 === value;
}

/** Rounding to 32 bits is what a float is for; turning a finite number into Infinity is not. */
export function isFloat(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(Math.fround(value)) === Number.isFinite(value);
}

function loadSigned(tag: number, value: bigint, expected: string): void {
  if (typeof value !== "bigint" || BigInt.asIntN(64, value) !== value) throw misfit64(tag, value, expected);
  asInt64[0] = value;
}

function loadUnsigned(tag: number, value: bigint, expected: string): void {
  if (typeof value !== "bigint" || BigInt.asUintN(64, value) !== value) throw misfit64(tag, value, expected);
  asUint64[0] = value;
}

function misfit64(tag: number, value: unknown, expected: string): unknown {
  return misfit(tag, value, typeof value === "bigint" ? expected : `a bigint for ${expected}`);
}
