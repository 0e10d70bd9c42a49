import type { Reader } from "../reader.js";
import { allocate, LARGEST_POOLED, pooled } from "./pool.js";

/** Making the view that `set` needs costs about as much as a loop over this many bytes. */
const LONGEST_LOOP = 40;
const LONGEST_READ_AHEAD = 2048;

/** A stretch of a reader's input that has been copied into a slab. */
export interface Copied {
  readonly memory: ArrayBufferLike;
  /** What to add to a position in the input to get that in `memory`. */
  readonly shift: number;
  readonly start: number;
  readonly end: number;
}

let empty: Uint8Array | undefined;

/** Where small values follow each other, one copy serves many of them, and each is a view of its part. */
export function copyBytes(reader: Reader, start: number, end: number): Uint8Array {
  const { input, copied } = reader;
  const length = end - start;
  if (length === 0) return noBytes();
  if (copied !== undefined && start >= copied.start && end <= copied.end) {
    return new Uint8Array(copied.memory, start + copied.shift, length);
  }
  const ahead =
    copied === undefined ? 0 : Math.min(2 * (copied.end - copied.start), LONGEST_READ_AHEAD, input.length - end);
  const stretch = length + ahead <= LARGEST_POOLED ? pooled(length + ahead) : undefined;
  if (stretch === undefined) return fill(allocate(length), input, start);
  const { buffer, byteOffset } = fill(stretch, input, start);
  reader.copied = { memory: buffer, shift: byteOffset - start, start, end: end + ahead };
  return ahead === 0 ? stretch : new Uint8Array(buffer, byteOffset, length);
}

/** An empty array has nothing to change, so all messages share one, if its memory cannot be transferred away. */
export function noBytes(): Uint8Array {
  empty ??= Object.freeze(pooled(0));
  return empty ?? new Uint8Array(0);
}

function fill(target: Uint8Array, input: Uint8Array, start: number): Uint8Array {
  const { length } = target;
  if (length > LONGEST_LOOP) target.set(new Uint8Array(input.buffer, input.byteOffset + start, length));
  else for (let i = 0; i < length; i++) target[i] = input[start + i]!;
  return target;
}
