import { constants } from "node:buffer";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { tooLarge } from "../common/bytes.js";
import type { Gzip } from "../server/exchange.js";

/** gzip in Node's thread pool, so that a large message does not hold up other calls. */
export const nodeGzip: Gzip = {
  compress: (bytes) => promisify(gzip)(bytes),
  async decompress(bytes, maxBytes) {
    try {
      // A copy, since zlib's result may be a part of a larger buffer.
      return new Uint8Array(
        await promisify(gunzip)(bytes, { maxOutputLength: Math.min(maxBytes, constants.MAX_LENGTH) }),
      );
    } catch (error) {
      throw (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE" ? tooLarge(maxBytes) : error;
    }
  },
};
