// `size` and `encodeInto` run the same generated `write` as `encode`, so the three cannot disagree.
import { EncodeError } from "./errors.js";
import { explain, fault, misfit } from "./fault.js";
import { isBytes } from "./platform.js";
import type { AnyMessageType } from "./table.js";
import { utf8Length } from "./utf8.js";
import { Writer } from "./writer.js";

/** Counts bytes, and lists the length of each run in the order in which the runs open. */
class Sizer extends Writer {
  readonly sizes: number[] = [];
  private readonly openRuns: number[] = [];

  override open(tag: number): number {
    this.openRuns.push(this.sizes.push(0) - 1);
    return super.open(tag);
  }

  override close(start: number, setAside: number): void {
    const length = this.pos - start + this.setAside - setAside;
    this.sizes[this.openRuns.pop()!] = length;
    for (let rest = length; rest > 127; rest >>>= 7) this.setAside++;
  }

  override raw(bytes: Uint8Array): void {
    this.setAside += bytes.length;
  }

  override text(value: string): number {
    const length = utf8Length(value);
    this.setAside += length;
    return length;
  }

  protected override grow(): void {
    this.setAside += this.pos;
    this.pos = 0;
  }
}

/** Writes into a buffer of exactly the measured size, each prefix at its full width. */
class Placer extends Writer {
  sizes: readonly number[] = [];
  private next = 0;

  /** Returns where the run must end. */
  override open(tag: number): number {
    const length = this.sizes[this.next++]!;
    this.varint32(tag, length);
    return this.pos + length;
  }

  override close(end: number): void {
    if (this.pos !== end) throw fault(0, "the message changed while it was being encoded");
  }

  override raw(bytes: Uint8Array): void {
    if (this.pos + bytes.length <= this.buffer.length) this.buffer.set(bytes, this.pos);
    this.pos += bytes.length;
  }

  protected override grow(): void {}
}

/** Nothing reads what a sizer writes, so all of them share this. */
let drain: Uint8Array | undefined;

function measure(type: AnyMessageType, message: unknown): Sizer {
  drain ??= new Uint8Array(1024);
  const sizer = new Sizer(drain);
  sizer.body(type.$codec, message, 0);
  return sizer;
}

export function size(type: AnyMessageType, message: unknown): number {
  try {
    const sizer = measure(type, message);
    return sizer.pos + sizer.setAside;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}

export function encodeInto(type: AnyMessageType, message: unknown, target: Uint8Array): number {
  try {
    if (!isBytes(target)) throw misfit(0, target ?? null, "a Uint8Array");
    const sizer = measure(type, message);
    const length = sizer.pos + sizer.setAside;
    if (length > target.length) throw fault(0, `needs ${length} bytes, but the target has ${target.length}`);
    const placer = new Placer(target.subarray(0, length));
    placer.sizes = sizer.sizes;
    placer.body(type.$codec, message, 0);
    placer.close(length);
    return length;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
