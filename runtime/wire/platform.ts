// All that the codec takes from its host. Node's extras are found at run time, so that no bundler shims them.

interface NodeBuffer {
  allocUnsafeSlow(length: number): Uint8Array<ArrayBuffer>;
  byteLength(text: string): number;
  prototype: {
    utf8Slice?(this: Uint8Array, start: number, end: number): string;
    utf8Write?(this: Uint8Array, text: string, start: number, limit: number): number;
  };
}

interface Host {
  Buffer?: NodeBuffer;
  TextEncoder: new () => {
    encode(text: string): Uint8Array<ArrayBuffer>;
    encodeInto(text: string, target: Uint8Array): { written: number };
  };
  TextDecoder: new (
    encoding: string,
    options: { fatal: boolean; ignoreBOM: boolean },
  ) => { decode(bytes: Uint8Array): string };
  process?: { getBuiltinModule(id: string): { markAsUntransferable(buffer: ArrayBuffer): void } };
  structuredClone(value: unknown, options: { transfer: ArrayBuffer[] }): unknown;
}

export const host: Host = globalThis as unknown as Host;

// The tag check accepts values from another realm, as under Jest.
export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && hasTag(value, "Uint8Array"));
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || hasTag(value, "Map");
}

export function hasTag(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** Memory of its own that the caller fills completely. */
export function allocate(length: number): Uint8Array<ArrayBuffer> {
  // Zeroing costs more than the detour through Buffer from about here on.
  if (length < 4096 || !host.Buffer) return new Uint8Array(length);
  return new Uint8Array(host.Buffer.allocUnsafeSlow(length).buffer, 0, length);
}
