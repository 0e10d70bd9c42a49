// Allocating memory costs more than coding a small message, so small results are views of a shared slab.
import type { Codec } from "../table.js";
import type { Writer } from "../writer.js";
import { node } from "./node.js";
import * as portable from "./portable.js";

const SLAB_SIZE = 32768;
export const LARGEST_POOLED: number = SLAB_SIZE / 8;

interface Slab {
  readonly memory: ArrayBuffer;
  readonly bytes: Uint8Array<ArrayBuffer>;
  used: number;
}

/** Taken for the length of a call, so that an encode inside another gets its own. */
let encodeSlab: Slab | undefined;
let copySlab: Slab | undefined;
let protect: ((memory: ArrayBuffer) => void) | false | undefined;

export function produce(writer: Writer, codec: Codec<unknown>, message: unknown): Uint8Array<ArrayBuffer> {
  const slab = usable(encodeSlab, 1);
  if (slab === undefined) return portable.produce(writer, codec, message);
  const start = slab.used;
  encodeSlab = undefined;
  writer.buffer = slab.bytes;
  writer.pos = start;
  writer.body(0, message, codec);
  if (writer.buffer === slab.bytes && writer.setAside === 0) {
    encodeSlab = slab;
    return take(slab, writer.pos - start);
  }
  if (start < SLAB_SIZE / 2) encodeSlab = slab;
  return writer.copyOut(start);
}

export function allocate(length: number): Uint8Array<ArrayBuffer> {
  if (length <= LARGEST_POOLED) return pooled(length) ?? new Uint8Array(length);
  // Not zeroed, which the caller does not need.
  return node.Buffer ? new Uint8Array(node.Buffer.allocUnsafeSlow(length).buffer, 0, length) : new Uint8Array(length);
}

export function pooled(length: number): Uint8Array<ArrayBuffer> | undefined {
  copySlab = usable(copySlab, length);
  return copySlab && take(copySlab, length);
}

function take(slab: Slab, length: number): Uint8Array<ArrayBuffer> {
  const start = slab.used;
  // Aligned, so that a Float64Array can be laid over any result.
  slab.used = (start + length + 7) & ~7;
  return new Uint8Array(slab.memory, start, length);
}

/** Gives `undefined` where transferring one result to a worker would empty its neighbours. */
function usable(slab: Slab | undefined, length: number): Slab | undefined {
  // A slab that somebody detached by force has no length.
  if (slab !== undefined && slab.used + length <= slab.bytes.length) return slab;
  protect ??= findProtection();
  if (!protect) return undefined;
  const memory = new ArrayBuffer(SLAB_SIZE);
  protect(memory);
  return { memory, bytes: new Uint8Array(memory), used: 0 };
}

// Tried out, since other runtimes imitate Node's function without its effect.
function findProtection(): ((memory: ArrayBuffer) => void) | false {
  const probe = new ArrayBuffer(1);
  let found: ((memory: ArrayBuffer) => void) | false = false;
  try {
    const { markAsUntransferable } = node.process!.getBuiltinModule("worker_threads");
    markAsUntransferable(probe);
    found = markAsUntransferable;
    node.structuredClone(probe, { transfer: [probe] });
  } catch {
    // Either there is no such function, or the transfer was refused, which is the protection at work.
  }
  return probe.byteLength > 0 && found;
}
