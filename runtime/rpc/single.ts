import { RpcError } from "./error.js";
import type { MethodDescriptor } from "./service.js";

/** The one message of a side that does not stream. For none or several, gRPC prescribes `UNIMPLEMENTED`. */
export async function single<T>(messages: AsyncIterable<T>, method: MethodDescriptor, what: string): Promise<T> {
  const seen: T[] = [];
  for await (const message of messages) if (seen.push(message) > 1) break;
  if (seen.length === 1) return seen[0] as T;
  const count = seen.length === 0 ? "none" : "more";
  throw new RpcError("UNIMPLEMENTED", `${method.path} has exactly one ${what}, but ${count} came`);
}
