// The last frame of a Connect stream: JSON with the error, if any, and the trailers.
import { RpcError } from "../../rpc/error.js";
import { textToUtf8 } from "../../wire/utf8.js";
import { encodeFrame, malformed } from "../common/frames.js";
import { type HeaderList, toHeaders, toMetadata } from "../common/headers.js";
import type { Outcome } from "../common/outcome.js";
import { errorFromJson, errorToJson, parseObject } from "./errors.js";

/** The flag of that frame. */
export const END_STREAM = 2;

export function encodeEndStream({ error, trailers }: Outcome): Uint8Array {
  const values = new Map<string, string[]>();
  for (const [key, value] of toHeaders(trailers)) values.set(key, [...(values.get(key) ?? []), value]);
  const metadata = values.size > 0 ? Object.fromEntries(values) : undefined;
  return encodeFrame(END_STREAM, textToUtf8(JSON.stringify({ error: error && errorToJson(error), metadata })));
}

export function decodeEndStream(data: Uint8Array): Outcome {
  const json = parseObject(data);
  if (json === undefined) throw malformed("the stream's last frame is not a JSON object");
  const { error, metadata } = json;
  const headers: HeaderList = [];
  for (const [key, values] of Object.entries(Object(metadata))) {
    for (const value of [values].flat()) headers.push([key.toLowerCase(), String(value)]);
  }
  const trailers = toMetadata(headers);
  if (error === undefined || error === null) return { error: undefined, trailers };
  const known = errorFromJson(error, trailers);
  const { message } = Object(error);
  const text = typeof message === "string" ? message : JSON.stringify(error);
  return { error: known ?? new RpcError("UNKNOWN", text, trailers), trailers };
}
