import { fault, inField, invalidValue } from "./fault.js";
import type { Codec } from "./table.js";

/** Room that `tag` leaves, so that no number or short string needs a check of its own. */
const HEADROOM = 64;

/** Most messages are shallower than this, and pay nothing for the search for cycles. */
const SHALLOW = 8;

/**
 * A growing buffer of encoded fields. Values are written by free functions, so that a bundle holds only those that its
 * schemas use. Write functions from another installed runtime may receive this writer, so never remove or change a member.
 *
 * A "run" is the contents of a length-prefixed field, such as a string or a nested message. It is written after a prefix
 * of one byte, since its length is not known yet. If the length needs more bytes, the run moves up to make room.
 * `SplicingWriter` avoids this move for runs of 16 KiB or more.
 */
export class Writer {
  buffer: Uint8Array<ArrayBuffer> = new Uint8Array(0);
  pos = 0;
  /** How many bytes of the output are not in `buffer`. Only `SplicingWriter` has any. */
  setAside = 0;
  #depth = 0;
  /** The messages being written, from the depth `SHALLOW` on. */
  readonly #ancestors: unknown[] = [];

  /** Writes a tag, unless it is 0, and returns the position after it. The caller moves `pos`. */
  tag(tag: number): number {
    let { pos } = this;
    if (pos + HEADROOM > this.buffer.length) this.reserve(HEADROOM);
    const { buffer } = this;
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

  /** Writes the fields of a message. `tag` is only for errors. */
  body(tag: number, message: unknown, codec: Pick<Codec<unknown>, "write">): void {
    if (typeof message !== "object" || message === null || Array.isArray(message)) {
      throw invalidValue(tag, message, "a message");
    }
    const isDeep = ++this.#depth > SHALLOW;
    if (isDeep) this.#descend(tag, message);
    try {
      codec.write(this, message);
    } catch (error) {
      throw inField(error, tag);
    }
    if (isDeep) this.#ancestors.pop();
    this.#depth--;
  }

  /** Adds bytes that the caller leaves as they are until `copyOut`. */
  raw(bytes: Uint8Array): void {
    this.copy(bytes);
  }

  /** Adds bytes at once. */
  copy(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.pos);
    this.pos += bytes.length;
  }

  /** Positions stay valid: the data keeps its offsets. */
  reserve(length: number): void {
    const { buffer, pos } = this;
    if (pos + length <= buffer.length) return;
    this.buffer = new Uint8Array(2 * pos + length);
    this.buffer.set(buffer.subarray(0, pos));
  }

  /** Returns a copy of all that was written from `start` on. */
  copyOut(start: number): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(start, this.pos);
  }

  /** Copies all that was written to the start of `target`. */
  copyTo(target: Uint8Array): void {
    target.set(this.buffer.subarray(0, this.pos));
  }

  reset(): void {
    this.pos = 0;
  }

  /** Gives a run a prefix of more than one byte. */
  protected widen(start: number, length: number): void {
    const extra = ((31 - Math.clz32(length)) / 7) | 0;
    const end = this.pos;
    this.reserve(HEADROOM);
    this.buffer.copyWithin(start + extra, start, end);
    // A tag is a varint too.
    this.pos = start - 1;
    this.tag(length);
    this.pos = end + extra;
  }

  /** On a path that repeats, a message soon meets itself at half its depth (Floyd's method), so one look is enough. */
  #descend(tag: number, message: unknown): void {
    const ancestors = this.#ancestors;
    if (ancestors.push(message) > 1 && ancestors[(ancestors.length >> 1) - 1] === message) {
      throw fault(tag, "the message is cyclic", { code: "cyclic" });
    }
  }
}
