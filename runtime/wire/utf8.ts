// UTF-8 on any engine. jsdom has no TextEncoder or TextDecoder, and Hermes and polyfills have only parts of them, so
// each is tested at its first use. The fallback is the language's own URI coding, which is just as strict about UTF-8.
import { host, LONE_SURROGATE } from "./platform.js";

type Decode = (bytes: Uint8Array) => string;

let decode: Decode | undefined;
let encoder: InstanceType<typeof host.TextEncoder> | undefined;

/** Gives `undefined` for invalid UTF-8. A leading U+FEFF is kept. */
export function utf8ToText(bytes: Uint8Array): string | undefined {
  decode ??= findDecoder();
  try {
    // A copy, since browsers refuse to decode shared memory.
    return decode(new Uint8Array(bytes));
  } catch {
    return undefined;
  }
}

/** Puts U+FFFD in place of each invalid sequence, as `TextDecoder` does by default. */
export function utf8ToTextLossy(bytes: Uint8Array): string {
  return utf8ToText(bytes) ?? decodeURIComponent(escape(toLatin1(bytes).replace(SEQUENCE, replaceIfIncomplete)));
}

/** The result owns its memory. A lone surrogate becomes U+FFFD. */
export function textToUtf8(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length * 3);
  return bytes.slice(0, writeUtf8(bytes, text));
}

/** Returns the number of bytes written, at most three for each unit of `text`. A lone surrogate becomes U+FFFD. */
export function writeUtf8(target: Uint8Array, text: string): number {
  encoder ??= host.TextEncoder && new host.TextEncoder();
  if (encoder?.encodeInto) return encoder.encodeInto(text, target).written;
  const latin1 = unescape(encodeURIComponent(text.split(LONE_SURROGATE).join("\ufffd")));
  for (let i = 0; i < latin1.length; i++) target[i] = latin1.charCodeAt(i);
  return latin1.length;
}

function findDecoder(): Decode {
  let found: Decode = (bytes) => decodeURIComponent(escape(toLatin1(bytes)));
  const fallback = found;
  try {
    const decoder = new host.TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    if (decoder.decode(Uint8Array.of(0xef, 0xbb, 0xbf))) found = (bytes) => decoder.decode(bytes);
    // A strict decoder throws on this surrogate, and so is the one that is returned.
    decoder.decode(Uint8Array.of(0xed, 0xa0, 0x80));
  } catch {
    return found;
  }
  return fallback;
}

function toLatin1(bytes: Uint8Array): string {
  let text = "";
  // In pieces, since a call takes only so many arguments.
  for (let i = 0; i < bytes.length; i += 4096) text += String.fromCharCode(...bytes.subarray(i, i + 4096));
  return text;
}

/** The longest start of a valid sequence, or else one stray byte: table 3-7 of the Unicode Standard. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]?|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{0,2}|[\x80-\xff]/g;

function replaceIfIncomplete(sequence: string): string {
  return sequence.length === (sequence < "\xe0" ? 2 : sequence < "\xf0" ? 3 : 4) ? sequence : "\xef\xbf\xbd";
}
