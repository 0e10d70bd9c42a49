// `bytes: "view"` shares memory with the caller's input and with nothing else. Some bytes are decoded from a copy that
// the runtime made, such as a message that arrived in chunks. Fields read from such a copy get memory of their own.

const copies = /* @__PURE__ */ new WeakSet<Uint8Array>();

/** Marks bytes that the runtime put together for decoding, and returns them. */
export function temporary<T extends Uint8Array>(bytes: T): T {
  copies.add(bytes);
  return bytes;
}

/** Whether `temporary` has marked these bytes. */
export function isTemporary(bytes: Uint8Array): boolean {
  return copies.has(bytes);
}
