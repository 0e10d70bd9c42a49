// Connect's JSON form of an error.
import { fromBase64 } from "../../json/base64.js";
import { RPC_CODES, type RpcCode, RpcError } from "../../rpc/error.js";
import type { Metadata } from "../../rpc/metadata.js";
import { utf8ToTextLossy } from "../../wire/utf8.js";
import { toUnpaddedBase64 } from "../common/headers.js";

/** The HTTP status of a unary call that fails. */
export const HTTP_STATUS: Readonly<Record<RpcCode, number>> = {
  CANCELLED: 499,
  UNKNOWN: 500,
  INVALID_ARGUMENT: 400,
  DEADLINE_EXCEEDED: 504,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  PERMISSION_DENIED: 403,
  RESOURCE_EXHAUSTED: 429,
  FAILED_PRECONDITION: 400,
  ABORTED: 409,
  OUT_OF_RANGE: 400,
  UNIMPLEMENTED: 501,
  INTERNAL: 500,
  UNAVAILABLE: 503,
  DATA_LOSS: 500,
  UNAUTHENTICATED: 401,
};

/** Connect spells "canceled" with one l. */
function connectCode(code: RpcCode): string {
  return code === "CANCELLED" ? "canceled" : code.toLowerCase();
}

export function errorToJson({ code, message, details = [] }: RpcError): object {
  const packed = details.map(({ typeUrl, value }) => ({
    type: typeUrl.slice(typeUrl.lastIndexOf("/") + 1),
    value: toUnpaddedBase64(value),
  }));
  return { code: connectCode(code), message, details: packed.length > 0 ? packed : undefined };
}

/** Gives `undefined` for JSON without one of Connect's codes, such as a gateway's own error. */
export function errorFromJson(json: unknown, trailers: Metadata): RpcError | undefined {
  const { code: name, message, details: packed } = Object(json);
  const code = RPC_CODES.find((candidate) => connectCode(candidate) === name);
  const details = (Array.isArray(packed) ? packed : []).flatMap((detail) => {
    const value = typeof detail?.type === "string" && fromBase64(String(detail.value ?? ""));
    return value ? [{ typeUrl: `type.googleapis.com/${detail.type}`, value }] : [];
  });
  return code && new RpcError(code, typeof message === "string" ? message : "", trailers, { details });
}

/** Gives `undefined` for anything but a JSON object. */
export function parseObject(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    const json = JSON.parse(utf8ToTextLossy(bytes));
    return typeof json === "object" && json !== null && !Array.isArray(json) ? json : undefined;
  } catch {
    return undefined;
  }
}
