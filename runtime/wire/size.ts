// `size` and `encodeInto` run the same generated `write` as `encode`, so the three cannot disagree.
import { EncodeError } from "./errors.js";
import { explain, fault } from "./fault.js";
import { isBytes } from "./platform.js";
import type { AnyMessageType } from "./table.js";
import { writeVarint } from "./write-scalars.js";
import { Writer } from "./writer.js";

/** Counts bytes, and lists the length of each run in the order in which the runs open. */
class Sizer extends Writer {
  readonly sizes: number[] = [];

  /** Returns the run's place in the list. */
  override open(tag: number): number {
    return this.sizes.push(super.open(tag) + this.setAside) - 1;
  }

  override close(index: number): void {
    const length = this.pos + this.setAside - this.sizes[index]!;
    this.sizes[index] = length;
    for (let rest = length; rest > 127; rest >>>= 7) this.setAside++;
  }
}

/** Writes into a buffer of exactly the measured size, each prefix at its full width. */
class Placer extends Writer {
  sizes: number[] = [];

  override open(tag: number): number {
    writeVarint(this, tag, this.sizes.pop()!, 0);
    return this.pos;
  }

  override close(): void {}

  override reserve(): void {}

  override raw(bytes: Uint8Array): void {
    this.copy(bytes);
  }
}

export function size(type: AnyMessageType, message: unknown): number {
  return encodeInto(type, message);
}

export function encodeInto(type: AnyMessageType, message: unknown, target?: Uint8Array): number {
  try {
    const sizer = new Sizer();
    sizer.body(0, message, type.$codec);
    const length = sizer.pos + sizer.setAside;
    if (target === undefined) return length;
    if (!isBytes(target) || length > target.length) throw fault(0, `needs a Uint8Array of ${length} bytes`);
    const placer = new Placer();
    placer.buffer = target;
    placer.sizes = sizer.sizes.reverse();
    placer.body(0, message, type.$codec);
    return length;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
