// What Node has beyond the web. It is found at run time, so that no bundler shims it and any engine can load this.

interface NodeHost {
  Buffer?: {
    allocUnsafeSlow(length: number): Uint8Array<ArrayBuffer>;
    from(memory: ArrayBufferLike, offset: number, length: number): { includes(bytes: Uint8Array): boolean };
    prototype: {
      utf8Slice?(this: Uint8Array, start: number, end: number): string;
      ucs2Slice?(this: Uint8Array, start: number, end: number): string;
      latin1Slice?(this: Uint8Array, start: number, end: number): string;
      base64Slice?(this: Uint8Array, start: number, end: number): string;
      base64Write?(this: Uint8Array, text: string, start: number, limit: number): number;
      utf8Write?(this: Uint8Array, text: string, start: number, limit: number): number;
    };
  };
  process?: { getBuiltinModule(id: string): { markAsUntransferable(buffer: ArrayBuffer): void } };
  structuredClone(value: unknown, options: { transfer: ArrayBuffer[] }): unknown;
}

export const node: NodeHost = globalThis as unknown as NodeHost;
