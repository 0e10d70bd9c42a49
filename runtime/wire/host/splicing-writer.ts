import { hasTag } from "../platform.js";
import { Writer } from "../writer.js";
import { allocate, SHORTEST_UNZEROED } from "./memory.js";

/** From this length on, a prefix takes three bytes, and moving data costs more than splicing it in at the end. */
const LARGE = 16384;

/**
 * A writer that copies large data once, however deep it lies. A large run stays where it is, and the rest of its
 * prefix is set aside, as are large values of `bytes`. They are spliced in when the output is copied out.
 */
export class SplicingWriter extends Writer {
  private splices: [position: number, bytes: Uint8Array | number[]][] = [];

  override raw(bytes: Uint8Array): void {
    if (bytes.length < LARGE) this.copy(bytes);
    else this.splice(this.pos, bytes);
  }

  /** Only whole outputs are copied out of this kind of writer, so `start` is 0. */
  override copyOut(start: number): Uint8Array<ArrayBuffer> {
    const length = this.pos + this.setAside;
    if (length < SHORTEST_UNZEROED) return super.copyOut(start);
    const output = allocate(length);
    this.assemble(output);
    return output;
  }

  override copyTo(target: Uint8Array): void {
    // Bytes that were set aside are read only now. If they are views of the target, writing would change them first.
    if (this.setAside > 0 && this.refersTo(target.buffer)) target.set(this.copyOut(0));
    else this.assemble(target);
  }

  override reset(): void {
    if (this.setAside > 0) this.splices = [];
    this.pos = this.setAside = 0;
  }

  protected override widen(start: number, length: number): void {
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
    this.splice(start - 1, leading);
  }

  private splice(position: number, bytes: Uint8Array | number[]): void {
    this.splices.push([position, bytes]);
    this.setAside += bytes.length;
  }

  private assemble(target: Uint8Array): void {
    let from = 0;
    let to = 0;
    for (const [position, bytes] of this.splices.sort((a, b) => a[0] - b[0])) {
      target.set(this.buffer.subarray(from, position), to);
      to += position - from;
      target.set(bytes, to);
      to += bytes.length;
      from = position;
    }
    target.set(this.buffer.subarray(from, this.pos), to);
  }

  /** Two SharedArrayBuffers can stand for the same memory, so any such target counts. */
  private refersTo(memory: ArrayBufferLike): boolean {
    return !hasTag(memory, "ArrayBuffer") || this.splices.some(([, bytes]) => (bytes as Uint8Array).buffer === memory);
  }
}
