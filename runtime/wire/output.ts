import { allocate } from "./platform.js";
import { writeUtf8 } from "./utf8.js";

/** Room that `tag` leaves, so that no number or short string needs a check of its own. */
const HEADROOM = 64;

/** From this length on, a prefix takes three bytes, and moving data costs more than splicing it in at the end. */
const LARGE = 16384;

/**
 * A growing buffer of tags and length-prefixed runs.
 *
 * A run is written after a prefix of one byte, since its length is not known yet. A longer run moves up by one byte.
 * A large run stays, and the rest of its prefix is set aside, as are large values of `bytes`. `copyOut` splices
 * these in, so large data is copied once, however deep it lies.
 */
export class Output {
  buffer: Uint8Array<ArrayBufferLike>;
  pos = 0;
  /** How many bytes of the output are not in `buffer`. */
  setAside = 0;
  private splices: [position: number, bytes: Uint8Array | number[]][] = [];
  private scratch = new Uint8Array(0);

  constructor(buffer: Uint8Array) {
    this.buffer = buffer;
  }

  /** Writes a tag, unless it is 0, and returns the position after it. The caller moves `pos`. */
  tag(tag: number): number {
    if (this.pos + HEADROOM > this.buffer.length) this.grow(HEADROOM);
    const { buffer } = this;
    let pos = this.pos;
    let rest = tag;
    for (; rest > 127; rest >>>= 7) buffer[pos++] = rest | 128;
    if (rest !== 0) buffer[pos++] = rest;
    return pos;
  }

  /** Starts a run, and returns where. */
  open(tag: number): number {
    this.pos = this.tag(tag) + 1;
    return this.pos;
  }

  /** Ends a run. `setAside` is that property's value right after `open`. */
  close(start: number, setAside: number): void {
    const length = this.pos - start + this.setAside - setAside;
    if (length < 128) this.buffer[start - 1] = length;
    else this.widen(start, length);
  }

  raw(bytes: Uint8Array): void {
    if (bytes.length < LARGE) {
      this.reserve(bytes.length);
      this.buffer.set(bytes, this.pos);
      this.pos += bytes.length;
    } else {
      this.splice(this.pos, bytes);
    }
  }

  /** Returns the number of bytes written. */
  text(value: string): number {
    this.reserve(value.length * 3);
    const length = writeUtf8(this.buffer, this.pos, value);
    this.pos += length;
    return length;
  }

  reserve(length: number): void {
    if (this.pos + length > this.buffer.length) this.grow(length);
  }

  /** Returns all that was written from `start` on, in memory of its own. */
  copyOut(start: number): Uint8Array<ArrayBuffer> {
    const result = allocate(this.pos - start + this.setAside);
    let from = start;
    let to = 0;
    for (const [position, bytes] of this.splices.sort((a, b) => a[0] - b[0])) {
      result.set(this.buffer.subarray(from, position), to);
      to += position - from;
      result.set(bytes, to);
      to += bytes.length;
      from = position;
    }
    result.set(this.buffer.subarray(from, this.pos), to);
    this.splices = [];
    this.setAside = 0;
    return result;
  }

  /** Positions stay valid: the data keeps its offsets. */
  protected grow(length: number): void {
    const needed = this.pos + length;
    if (this.scratch.length < needed) this.scratch = new Uint8Array(Math.max(needed, this.pos * 2, 1024));
    this.scratch.set(this.buffer.subarray(0, this.pos));
    this.buffer = this.scratch;
  }

  private widen(start: number, length: number): void {
    if (length < LARGE) {
      this.reserve(1);
      this.buffer.copyWithin(start + 1, start, this.pos++);
      this.buffer[start - 1] = length | 128;
      this.buffer[start] = length >> 7;
      return;
    }
    const leading: number[] = [];
    let rest = length;
    for (; rest > 127; rest >>>= 7) leading.push((rest & 127) | 128);
    this.buffer[start - 1] = rest;
    this.splice(start - 1, leading);
  }

  private splice(position: number, bytes: Uint8Array | number[]): void {
    this.splices.push([position, bytes]);
    this.setAside += bytes.length;
  }
}
