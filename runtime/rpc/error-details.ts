import type { MessageType } from "../wire/message-type.js";
import { detailsOf } from "./details.js";
import { RpcError } from "./error.js";

/**
 * The details of one type that a failed call carries, decoded: `errorDetails(error, BadRequest)`. The list is empty if
 * `error` is no `RpcError`. Throws a `DecodeError` if a detail names the type but holds no such message.
 */
export function errorDetails<T>(error: unknown, type: MessageType<T>): T[] {
  if (!(error instanceof RpcError)) return [];
  return detailsOf(error)
    .filter(({ typeUrl }) => typeUrl.slice(typeUrl.lastIndexOf("/") + 1) === type.typeName)
    .map(({ value }) => type.decode(value));
}
