import { host } from "./platform.js";

/** Allocating memory costs more than encoding a small message, so small results are views of a shared slab. */
export const SLAB_SIZE = 16384;

let protect: ((memory: ArrayBuffer) => void) | false | undefined;

/** Gives `undefined` where transferring one result to a worker would empty its neighbours, as in browsers. */
export function newSlab(): Uint8Array<ArrayBuffer> | undefined {
  protect ??= findProtection();
  if (!protect) return undefined;
  const slab = new Uint8Array(SLAB_SIZE);
  protect(slab.buffer);
  return slab;
}

// Tried out, since other runtimes imitate Node's function without its effect.
function findProtection(): ((memory: ArrayBuffer) => void) | false {
  const probe = new ArrayBuffer(1);
  let found: ((memory: ArrayBuffer) => void) | false = false;
  try {
    const { markAsUntransferable } = host.process!.getBuiltinModule("worker_threads");
    markAsUntransferable(probe);
    found = markAsUntransferable;
    host.structuredClone(probe, { transfer: [probe] });
  } catch {
    // Either there is no such function, or the transfer was refused, which is the protection at work.
  }
  return probe.byteLength > 0 && found;
}
