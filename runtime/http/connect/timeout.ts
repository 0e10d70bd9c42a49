import { RpcError } from "../../rpc/error.js";

/** Reads `connect-timeout-ms`. */
export function parseConnectTimeout(text: string): number {
  if (/^\d{1,10}$/.test(text)) return Number(text);
  throw new RpcError("INVALID_ARGUMENT", "connect-timeout-ms must be a whole number of at most ten digits");
}
