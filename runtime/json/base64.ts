import { allocate } from "../wire/host/index.js";
import { node } from "../wire/host/node.js";
import { host } from "../wire/platform.js";

interface Base64Host {
  btoa(binary: string): string;
  atob(base64: string): string;
}

const NOT_A_DIGIT = /[^\w+/-]/;

/** Few enough to be the arguments of one call. */
const CHUNK = 8192;

export function toBase64(bytes: Uint8Array): string {
  const native = node.Buffer?.prototype.base64Slice;
  if (native) return native.call(bytes, 0, bytes.length);
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHUNK) {
    binary += String.fromCharCode.apply(null, bytes.subarray(start, start + CHUNK) as unknown as number[]);
  }
  return (host as unknown as Base64Host).btoa(binary);
}

/** Takes the standard and the URL-safe alphabet, with or without padding. Gives `undefined` for anything else. */
export function fromBase64(text: string): Uint8Array | undefined {
  const padding = text.length % 4 !== 0 ? 0 : text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  const digits = text.slice(0, text.length - padding);
  if (digits.length % 4 === 1 || NOT_A_DIGIT.test(digits)) return undefined;
  const bytes = allocate(Math.floor((digits.length * 3) / 4));
  const native = node.Buffer?.prototype.base64Write;
  if (native) {
    native.call(bytes, text, 0, bytes.length);
  } else {
    const binary = (host as unknown as Base64Host).atob(digits.replaceAll("-", "+").replaceAll("_", "/"));
    for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  }
  return bytes;
}
