// `application/grpc-web-text`: the body in base64, with padding wherever the sender flushed.
import { fromBase64, toBase64 } from "../../json/base64.js";
import { textToUtf8, utf8ToTextLossy } from "../../wire/utf8.js";
import type { Chunks } from "../common/bytes.js";
import { malformed } from "../common/frames.js";

export function encodeWebText(bytes: Uint8Array): Uint8Array {
  return textToUtf8(toBase64(bytes));
}

export async function* decodeWebText(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
  // Base64 is decoded in groups of four characters. This is the start of a group that the next chunk completes.
  let rest = "";
  for await (const chunk of chunks) {
    const text = rest + utf8ToTextLossy(chunk).replace(/[\r\n]/g, "");
    const end = text.length - (text.length % 4);
    rest = text.slice(end);
    for (const piece of text.slice(0, end).match(/[^=]+=*|=+/g) ?? []) yield decode(piece);
  }
  if (rest !== "") yield decode(rest);
}

function decode(text: string): Uint8Array {
  const bytes = fromBase64(text);
  if (bytes === undefined) throw malformed("the body is not base64");
  return bytes;
}
