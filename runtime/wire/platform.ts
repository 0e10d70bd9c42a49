// These checks read `Symbol.toStringTag`. Unlike `instanceof`, that also works on values from another realm, as in Jest.
type Tagged = { readonly [Symbol.toStringTag]?: string } | undefined;

export function isBytes(value: unknown): value is Uint8Array {
  return (value as Tagged)?.[Symbol.toStringTag] === "Uint8Array";
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return (value as Tagged)?.[Symbol.toStringTag] === "Map";
}

export function hasTag(value: unknown, tag: string): boolean {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}

/** With the flag `u`, a surrogate that is part of a pair does not match. Hermes lacks `\p{Cs}`. */
export const LONE_SURROGATE: RegExp = /[\ud800-\udfff]/u;

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

/** The web's globals, typed here so that the runtime compiles without DOM or Node types. For text, use `utf8.ts`. */
export interface Host {
  TextEncoder: new () => {
    encode(text: string): Uint8Array<ArrayBuffer>;
    encodeInto?(text: string, target: Uint8Array): { written: number };
  };
  TextDecoder: new (
    encoding: string,
    options: { fatal: boolean; ignoreBOM: boolean },
  ) => { readonly fatal?: boolean; readonly ignoreBOM?: boolean; decode(bytes: Uint8Array): string };
}

export const host: Host = globalThis as unknown as Host;
