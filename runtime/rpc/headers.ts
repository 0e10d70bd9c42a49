// What HTTP allows of metadata, for every transport that sends it as headers or trailers.
import { RpcError } from "./error.js";
import type { Metadata, MetadataValue } from "./metadata.js";

const RESERVED =
  /^(?:connection|content-(?:length|type)|host|http2-settings|keep-alive|proxy-connection|te|transfer-encoding|upgrade|grpc-(?:accept-encoding|encoding|message|status|timeout))$/;

/** Node throws on a second value for these keys. In trailers, nothing can catch that exception. */
const SINGLE_VALUED =
  /^(?:(?:access-control|content|if)-.*|age|(?:proxy-)?authorization|date|dnt|etag|expires|from|last-modified|location|max-forwards|range|referer|retry-after|tk|upgrade-insecure-requests|user-agent|x-content-type-options)$/;

/** As HTTP/2 counts it. More breaks the connection, and can freeze or abort a Node process that receives it. */
const LARGEST_METADATA = 64 << 10;
const ENTRY_OVERHEAD = 32;

/** Whether HTTP or gRPC sets this key itself. In metadata passed on from another request, it would break this one. */
export function isReservedKey(key: string): boolean {
  return RESERVED.test(key);
}

/** One pair for each header to send. Throws `RESOURCE_EXHAUSTED` if they are too large together. */
export function sendableEntries(metadata: Metadata): [key: string, value: MetadataValue][] {
  const entries: [string, MetadataValue][] = [];
  let size = 0;
  for (const [key, values] of metadata.$values) {
    if (isReservedKey(key)) continue;
    const mustJoin = values.length > 1 && SINGLE_VALUED.test(key) && !key.endsWith("-bin");
    for (const value of mustJoin ? [values.join(", ")] : values) {
      entries.push([key, value]);
      // Bytes travel as base64.
      size += ENTRY_OVERHEAD + key.length + value.length * (typeof value === "string" ? 1 : 4 / 3);
    }
  }
  if (size > LARGEST_METADATA) throw new RpcError("RESOURCE_EXHAUSTED", "the metadata is larger than 64 KiB");
  return entries;
}
