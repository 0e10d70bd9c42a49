import { decodeUtf8 } from "../wire/engine/index.js";
import { asUint64, HIGH, LOW, words } from "../wire/words.js";

const SIZE = 16384;
/** What `room` makes sure of: enough for any number or short string, with its punctuation. */
const ROOM = 128;

/** Taken for the length of a call, so that one inside another gets its own. */
let idle: Uint8Array | undefined;

/** Gathers text as bytes, which spares the engine a string for each token. Long or non-ASCII text goes around them. */
export class AsciiOutput {
  protected readonly bytes: Uint8Array;
  protected pos = 0;
  private done = "";

  constructor() {
    this.bytes = idle ?? new Uint8Array(SIZE);
    idle = undefined;
  }

  finish(): string {
    this.append("");
    idle = this.bytes;
    return this.done;
  }

  protected room(): void {
    if (this.pos > SIZE - ROOM) this.append("");
  }

  protected append(text: string): void {
    this.done += decodeUtf8(this.bytes, 0, this.pos, true) + text;
    this.pos = 0;
  }

  protected byte(code: number): void {
    this.bytes[this.pos++] = code;
  }

  protected short(text: string): void {
    const { bytes, pos } = this;
    for (let i = 0; i < text.length; i++) bytes[pos + i] = text.charCodeAt(i);
    this.pos = pos + text.length;
  }

  /** Writes an integer below 2^32. */
  protected unsigned(value: number): void {
    if (value < 10) this.byte(48 + value);
    else if (value < 1e4) this.digits(value, value < 100 ? 2 : value < 1e3 ? 3 : 4);
    else if (value < 1e7) this.digits(value, value < 1e5 ? 5 : value < 1e6 ? 6 : 7);
    else this.digits(value, value < 1e8 ? 8 : value < 1e9 ? 9 : 10);
  }

  /** Divides in halves that a double holds exactly, which is several times faster than BigInt's `toString`. */
  protected unsigned64(value: bigint): void {
    asUint64[0] = value;
    const high = (words[HIGH] as number) >>> 0;
    const low = (words[LOW] as number) >>> 0;
    if (high === 0) {
      this.unsigned(low);
      return;
    }
    const rest = (high % 1e6) * 2 ** 32 + low;
    const restMillions = Math.floor(rest / 1e6);
    const millions = Math.floor(high / 1e6) * 2 ** 32 + restMillions;
    const top = Math.floor(millions / 1e9);
    if (top === 0) this.unsigned(millions >>> 0);
    else {
      this.unsigned(top);
      this.digits((millions - top * 1e9) >>> 0, 9);
    }
    this.digits((rest - restMillions * 1e6) >>> 0, 6);
  }

  /** Writes the last `count` digits. */
  protected digits(value: number, count: number): void {
    const { bytes, pos } = this;
    let rest = value >>> 0;
    for (let i = pos + count - 1; i >= pos; i--) {
      const tens = (rest / 10) >>> 0;
      bytes[i] = 48 + rest - tens * 10;
      rest = tens;
    }
    this.pos = pos + count;
  }
}
