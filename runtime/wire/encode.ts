import { EncodeError } from "./errors.js";
import { explain } from "./fault.js";
import { newSlab, SLAB_SIZE } from "./pool.js";
import type { AnyMessageType } from "./table.js";
import { Writer } from "./writer.js";

/** A writer whose buffer grew past this is dropped, so that one huge message does not pin its memory for good. */
const LARGEST_KEPT = 8 << 20;

/** Taken for the length of a call: an encode inside another gets its own, and a failed one is never used again. */
let idleWriter: Writer | undefined;
let idleSlab: Uint8Array<ArrayBuffer> | undefined;
let idleStart = 0;

export function encode(type: AnyMessageType, message: unknown): Uint8Array<ArrayBuffer> {
  const writer = idleWriter ?? new Writer(new Uint8Array(0));
  // An empty slab is one that somebody detached by force.
  const isFresh = !idleSlab?.length;
  const slab = isFresh ? newSlab() : idleSlab;
  const start = isFresh ? 0 : idleStart;
  idleWriter = idleSlab = undefined;
  writer.buffer = slab ?? writer.buffer;
  writer.pos = start;
  try {
    writer.body(type.$codec, message, 0);
    const length = writer.pos - start;
    const inPlace = writer.buffer === slab && writer.setAside === 0;
    const result = inPlace ? new Uint8Array(slab.buffer, start, length) : writer.copyOut(start);
    if (writer.buffer.length <= LARGEST_KEPT) idleWriter = writer;
    idleStart = inPlace ? (writer.pos + 7) & ~7 : start;
    idleSlab = inPlace || start < SLAB_SIZE / 2 ? slab : undefined;
    return result;
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
