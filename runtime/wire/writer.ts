import { fault, inField, invalidValue } from "./fault.js";
import { allocate } from "./host/index.js";
import { hasTag } from "./platform.js";
import type { Codec } from "./table.js";

/** Room that `tag` leaves, so that no number or short string needs a check of its own. */
const HEADROOM = 64;

/** From this length on, a prefix takes three bytes, and moving data costs more than splicing it in at the end. */
const LARGE = 16384;

/**
 * A growing buffer of tags and length-prefixed runs. Values are written by free functions, so that a bundle holds
 * only those that its schemas use.
 *
 * A run is written after a prefix of one byte, since its length is not known yet. A longer run moves up by one byte.
 * A large run stays, and the rest of its prefix is set aside, as are large values of `bytes`. `copyOut` splices
 * these in, so large data is copied once, however deep it lies.
 */
export class Writer {
  #scratch = new Uint8Array(0);
  #splices: [position: number, bytes: Uint8Array | number[]][] = [];
  #ancestors: unknown[] = [];
  buffer: Uint8Array = this.#scratch;
  pos = 0;
  /** How many bytes of the output are not in `buffer`. */
  setAside = 0;

  /** Writes a tag, unless it is 0, and returns the position after it. The caller moves `pos`. */
  tag(tag: number): number {
    if (this.pos + HEADROOM > this.buffer.length) this.reserve(HEADROOM);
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
    else this.#widen(start, length);
  }

  /** Writes the fields of a message. `tag` is only for errors. */
  body(tag: number, message: unknown, codec: Pick<Codec<unknown>, "write">): void {
    if (typeof message !== "object" || message === null || Array.isArray(message)) {
      throw invalidValue(tag, message, "a message");
    }
    const ancestors = this.#ancestors;
    // On a path that repeats, a message soon meets itself at half its depth (Floyd), so one look is enough.
    if (ancestors.push(message) > 2 && ancestors[(ancestors.length >> 1) - 1] === message)
      throw fault(tag, "the message is cyclic", { code: "cyclic" });
    try {
      codec.write(this, message);
    } catch (error) {
      throw inField(error, tag);
    }
    ancestors.pop();
  }

  /** Adds bytes that stay as they are until `copyOut`. */
  raw(bytes: Uint8Array): void {
    if (bytes.length < LARGE) this.copy(bytes);
    else this.#splice(this.pos, bytes);
  }

  copy(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.pos);
    this.pos += bytes.length;
  }

  /** Positions stay valid: the data keeps its offsets. */
  reserve(length: number): void {
    const needed = this.pos + length;
    if (needed <= this.buffer.length) return;
    if (this.#scratch.length < needed) this.#scratch = new Uint8Array(needed + this.pos);
    this.#scratch.set(this.buffer.subarray(0, this.pos));
    this.buffer = this.#scratch;
  }

  /** Returns all that was written from `start` on. */
  copyOut(start: number, target: Uint8Array = allocate(this.pos - start + this.setAside)): Uint8Array<ArrayBuffer> {
    let from = start;
    let to = 0;
    if (this.setAside) {
      for (const [position, bytes] of this.#splices.sort((a, b) => a[0] - b[0])) {
        target.set(this.buffer.subarray(from, position), to);
        to += position - from;
        target.set(bytes, to);
        to += bytes.length;
        from = position;
      }
    }
    target.set(this.buffer.subarray(from, this.pos), to);
    return target as Uint8Array<ArrayBuffer>;
  }

  /** Whether bytes that were set aside may lie in this memory. Two SharedArrayBuffers can stand for the same memory. */
  refersTo(memory: ArrayBufferLike): boolean {
    return !hasTag(memory, "ArrayBuffer") || this.#splices.some(([, bytes]) => (bytes as Uint8Array).buffer === memory);
  }

  reset(): void {
    this.buffer = this.#scratch;
    this.pos = this.setAside = 0;
    if (this.#splices.length) this.#splices = [];
  }

  #widen(start: number, length: number): void {
    if (length < LARGE) {
      this.reserve(1);
      this.buffer.copyWithin(start + 1, start, this.pos++);
      this.buffer[start - 1] = length | 128;
      this.buffer[start] = length >> 7;
      return;
    }
    const leading: number[] = [];
    let rest = length;
    for (; rest > 127; rest >>>= 7) leading.push(rest | 128);
    this.buffer[start - 1] = rest;
    this.#splice(start - 1, leading);
  }

  #splice(position: number, bytes: Uint8Array | number[]): void {
    this.#splices.push([position, bytes]);
    this.setAside += bytes.length;
  }
}
