// Between metadata and HTTP's headers.
import { fromBase64, toBase64 } from "../../json/base64.js";
import { isReservedKey, sendableEntries } from "../../rpc/headers.js";
import { Metadata } from "../../rpc/metadata.js";
import { malformed } from "./frames.js";

/** Names are in lower case. A name with several values comes once for each. */
export type HeaderList = [name: string, value: string][];

/** Beside gRPC's reserved keys, these steer HTTP, CORS or Connect. As metadata they would change how a call is read. */
const PROTOCOL_KEY = /^(?:(?:accept|content)-encoding$|expect$|trailer(?:$|-)|connect-|access-control-)/;

/** The protocols prefer base64 without padding. */
export function toUnpaddedBase64(bytes: Uint8Array): string {
  return toBase64(bytes).replace(/=+$/, "");
}

/** `Metadata` holds only printable ASCII, so no value can begin another header. */
export function toHeaders(metadata: Metadata): HeaderList {
  const headers: HeaderList = [];
  for (const [key, value] of sendableEntries(metadata)) {
    if (!PROTOCOL_KEY.test(key)) headers.push([key, typeof value === "string" ? value : toUnpaddedBase64(value)]);
  }
  return headers;
}

/** Leaves out the protocols' own headers, and those whose names are no metadata keys. */
export function toMetadata(headers: HeaderList): Metadata {
  const metadata = new Metadata();
  for (const [key, value] of headers) {
    if (isReservedKey(key) || PROTOCOL_KEY.test(key) || !/^[\w.-]+$/.test(key)) continue;
    if (!key.endsWith("-bin")) metadata.append(key, value.replace(/[^ -~]/g, percentEscape));
    else for (const part of value.split(",")) metadata.append(key, decodeBinary(key, part.trim()));
  }
  return metadata;
}

/** HTTP allows more in a value than metadata does. Dropping the header would lose all cookies for one odd byte. */
function percentEscape(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

function decodeBinary(key: string, text: string): Uint8Array {
  const bytes = fromBase64(text);
  if (bytes === undefined) throw malformed(`metadata "${key}" is not base64`);
  return bytes;
}

/** The first value under a name. */
export function headerValue(headers: HeaderList, name: string): string | undefined {
  return headers.find((header) => header[0] === name)?.[1];
}

/** `Application/JSON; charset=utf-8` becomes `application/json`. */
export function mediaType(contentType: string | undefined): string {
  return (contentType ?? "").replace(/;.*/, "").trim().toLowerCase();
}
