// UTF-8 on any engine. jsdom has no TextEncoder or TextDecoder, and Hermes and polyfills have only parts of them, so
// each is examined at its first use. The fallback is the language's own URI coding, which is just as strict about UTF-8.
import { host, LONE_SURROGATE } from "./platform.js";

let decoder: InstanceType<typeof host.TextDecoder> | undefined;
let encoder: InstanceType<typeof host.TextEncoder> | undefined;

/** Gives `undefined` for invalid UTF-8. A leading U+FEFF is kept. */
export function utf8ToText(bytes: Uint8Array): string | undefined {
  try {
    decoder ??= new host.TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  } catch {
    // The class is missing, or refuses the options. Without `fatal`, this stand-in is never called.
    decoder = {} as typeof decoder;
  }
  try {
    // A decoder reports the options that it honours. It gets a copy, since browsers refuse to decode shared memory.
    if (decoder?.fatal && decoder.ignoreBOM) return decoder.decode(new Uint8Array(bytes));
    return decodeURIComponent(escape(toLatin1(bytes)));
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
  return bytes.slice(0, writeUtf8(bytes, text.split(LONE_SURROGATE).join("\ufffd")));
}

/** Returns the number of bytes written, at most three for each unit of `text`, which must be well-formed. */
export function writeUtf8(target: Uint8Array, text: string): number {
  encoder ??= host.TextEncoder && new host.TextEncoder();
  if (encoder?.encodeInto) return encoder.encodeInto(text, target).written;
  const latin1 = unescape(encodeURIComponent(text));
  for (let i = 0; i < latin1.length; i++) target[i] = latin1.charCodeAt(i);
  return latin1.length;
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
