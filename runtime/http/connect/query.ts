// A unary request in the query of a GET.
import { fromBase64 } from "../../json/base64.js";
import { RpcError } from "../../rpc/error.js";
import { textToUtf8, utf8ToTextLossy } from "../../wire/utf8.js";
import { toUnpaddedBase64 } from "../common/headers.js";

/** The parameters are in the order that the protocol recommends, so that caches see one URL for one request. */
export function encodeQuery(encoding: "proto" | "json", message: Uint8Array): string {
  if (encoding === "json") return `?connect=v1&encoding=json&message=${encodeURIComponent(utf8ToTextLossy(message))}`;
  const urlSafe = toUnpaddedBase64(message).replace(/\+/g, "-").replace(/\//g, "_");
  return `?connect=v1&base64=1&encoding=proto&message=${urlSafe}`;
}

/** The first value of a parameter, still percent-encoded. `query` lacks the question mark. */
export function queryParameter(query: string, name: string): string | undefined {
  const found = query.split("&").find((parameter) => parameter === name || parameter.startsWith(`${name}=`));
  return found?.slice(name.length + 1);
}

export function messageInQuery(query: string): Uint8Array {
  const encoded = queryParameter(query, "message");
  if (encoded === undefined) throw invalid("is missing");
  let text: string;
  try {
    // Not `URLSearchParams`, which turns invalid UTF-8 into U+FFFD without a word.
    text = decodeURIComponent(encoded.replaceAll("+", " "));
  } catch {
    throw invalid("is not percent-encoded UTF-8");
  }
  const message = queryParameter(query, "base64") === "1" ? fromBase64(text) : textToUtf8(text);
  if (message === undefined) throw invalid("is not base64");
  return message;
}

function invalid(reason: string): RpcError {
  return new RpcError("INVALID_ARGUMENT", `the query's "message" ${reason}`);
}
