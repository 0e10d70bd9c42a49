import { decodeUtf8 } from "../wire/host/index.js";
import { node } from "../wire/host/node.js";
import { asInt64, HIGH, words as halves, LOW } from "../wire/words.js";

const SIZE = 16384;
/** What `room` makes sure of: enough for any number or short text, with its punctuation. */
const ROOM = 128;
/** The longest text that `short` and `words` take. */
export const SHORT = 96;

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

// As module constants, these are faster to reach than as properties: V8 compiles their addresses into the code.
const bytes = /* @__PURE__ */ new Uint8Array(SIZE);
const view = /* @__PURE__ */ viewOf(bytes);

const latin1 = /* @__PURE__ */ (() => node.Buffer?.prototype.latin1Slice)();

/** The output that is using the shared `bytes` now. */
let current: AsciiOutput | undefined;

/** Gathers text as bytes, so that no string is made for each token. Long or non-ASCII text is appended directly. */
export class AsciiOutput {
  private readonly outer: AsciiOutput | undefined;
  private pos = 0;
  private done = "";

  constructor() {
    // A converter or a getter may write JSON in the middle of another call.
    current?.append("");
    this.outer = current;
    current = this;
  }

  text(): string {
    this.append("");
    return this.done;
  }

  /** To be called at the end, also after a failure. */
  release(): void {
    current = this.outer;
  }

  protected room(): void {
    if (this.pos > SIZE - ROOM) this.append("");
  }

  protected append(text: string): void {
    this.done += (latin1 ? latin1.call(bytes, 0, this.pos) : decodeUtf8(bytes, 0, this.pos)) + text;
    this.pos = 0;
  }

  protected byte(code: number): void {
    bytes[this.pos++] = code;
  }

  protected short(text: string): void {
    const { pos } = this;
    for (let i = 0; i < text.length; i++) bytes[pos + i] = text.charCodeAt(i);
    this.pos = pos + text.length;
  }

  /** Writes `length` characters, given four to a word. */
  protected words(words: readonly number[], length: number): void {
    const { pos } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(pos + 4 * i, words[i] as number, true);
    this.pos = pos + length;
  }

  /** Writes a string with its quotes if it is ASCII with only the common escapes, and returns whether it was. */
  protected quoted(text: string): boolean {
    const { length } = text;
    if (this.pos + 2 * length > SIZE - ROOM) {
      if (2 * length > SIZE - ROOM) return false;
      this.append("");
    }
    let pos = this.pos;
    bytes[pos++] = QUOTE;
    for (let i = 0; i < length; i++) {
      let code = text.charCodeAt(i);
      if (code <= QUOTE ? code < 0x20 || code === QUOTE : code === BACKSLASH || code > 0x7f) {
        if (code === 0x0a) code = 0x6e;
        else if (code !== QUOTE && code !== BACKSLASH) return false;
        bytes[pos++] = BACKSLASH;
      }
      bytes[pos++] = code;
    }
    bytes[pos] = QUOTE;
    this.pos = pos + 1;
    return true;
  }

  /** Writes the leading elements that are integers from 0 to 2^31 - 1, and returns how many. */
  protected commaSeparated(list: readonly unknown[]): number {
    let index = 0;
    for (; index < list.length; index++) {
      const value = list[index];
      if (typeof value !== "number" || (value & 0x7fffffff) !== value) break;
      this.room();
      if (index > 0) this.byte(0x2c);
      this.unsigned(value | 0);
    }
    return index;
  }

  /** Writes an integer below 2^32. */
  protected unsigned(value: number): void {
    if (value < 10) this.byte(0x30 + value);
    else this.digits(value, value < 1e4 ? (value < 100 ? 2 : value < 1e3 ? 3 : 4) : countDigits(value));
  }

  /** Divides in parts that a double holds exactly, which is several times faster than BigInt's `toString`. */
  protected integer64(value: bigint, signed: boolean): void {
    asInt64[0] = value;
    let low = (halves[LOW] as number) >>> 0;
    let high = (halves[HIGH] as number) >>> 0;
    if (signed && high >= 2 ** 31) {
      this.byte(0x2d);
      high = (low === 0 ? -high : ~high) >>> 0;
      low = -low >>> 0;
    }
    if (high === 0) {
      this.unsigned(low);
      return;
    }
    const highMillions = Math.floor(high / 1e6);
    const rest = (high - highMillions * 1e6) * 2 ** 32 + low;
    const restMillions = Math.floor(rest / 1e6);
    const millions = highMillions * 2 ** 32 + restMillions;
    const top = Math.floor(millions / 1e9) | 0;
    this.unsigned(top === 0 ? millions | 0 : top);
    if (top !== 0) this.digits((millions - top * 1e9) | 0, 9);
    this.digits((rest - restMillions * 1e6) | 0, 6);
  }

  /** Writes a point and the decimals of a fraction that is not 0. */
  protected millionths(count: number): void {
    this.byte(0x2e);
    this.digits(count, 6);
    while (bytes[this.pos - 1] === 0x30) this.pos--;
  }

  /** Writes the last `count` digits. */
  private digits(value: number, count: number): void {
    const { pos } = this;
    let rest = value >>> 0;
    for (let i = pos + count - 1; i >= pos; i--) {
      const tens = (rest / 10) >>> 0;
      bytes[i] = 0x30 + rest - tens * 10;
      rest = tens;
    }
    this.pos = pos + count;
  }
}

function viewOf({ buffer }: Uint8Array): DataView {
  return new DataView(buffer);
}

function countDigits(value: number): number {
  let count = 1;
  for (let limit = 10; limit <= value; limit *= 10) count++;
  return count;
}
