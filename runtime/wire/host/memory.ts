// Every array made here owns exactly its memory: `byteOffset` is 0, and `buffer` is as long as the array.
import { node } from "./node.js";

/** Making the view that `set` needs costs about as much as a loop over this many bytes. */
const LONGEST_LOOP = 40;
/** From this length on, not having to zero the memory saves more than the detour through a Buffer costs. */
export const SHORTEST_UNZEROED = 4096;

/** The caller fills the array completely, so it need not be zeroed. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  const memory = length < SHORTEST_UNZEROED ? undefined : node.Buffer?.allocUnsafeSlow(length).buffer;
  return memory?.byteLength === length ? new Uint8Array(memory) : new Uint8Array(length);
}

export function copyBytes(bytes: Uint8Array, start: number, end: number): Uint8Array<ArrayBuffer> {
  const length = end - start;
  const copy = allocate(length);
  if (length > LONGEST_LOOP) copy.set(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length));
  else for (let i = 0; i < length; i++) copy[i] = bytes[start + i]!;
  return copy;
}
