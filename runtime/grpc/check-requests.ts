import { emitWarning } from "node:process";
import { ServerInterceptingCall, type ServerInterceptor } from "@grpc/grpc-js";
import { RpcError } from "../rpc/error.js";
import { requestFailure } from "../rpc/limits.js";
import { toStatus } from "./convert.js";
import { onUnreadableRequest, serverCallBelow } from "./internals.js";
import { checkLastMessage, staysOpen } from "./requests.js";

/** The paths of the methods that `checkRequests` has seen, or that have had the warning. */
const settled = new Set<string>();

/** For an upload that reaches a `packageDefinition`. A server that lacks the interceptor would fail in silence. */
export function warnIfUnchecked(path: string): void {
  if (settled.has(path)) return;
  settled.add(path);
  emitWarning(`an upload to ${path} that is cut can look whole: add checkRequests to the server's interceptors`, {
    code: "STRICTPROTO_UNCHECKED_UPLOAD",
  });
}

/**
 * A grpc-js server interceptor that gives the handlers of NestJS and plain grpc-js two guarantees of `addService`. An
 * upload that was cut never ends as if it were whole. And a request that `packageDefinition` cannot decode fails with the
 * code and text that say why. In Nest, set `channelOptions: { interceptors: [checkRequests] }`.
 */
export const checkRequests: ServerInterceptor = (method, call) => {
  settled.add(method.path);
  const inner = serverCallBelow(call);
  const refuse = (error: unknown): void => {
    if (error instanceof RpcError) call.sendStatus(toStatus(error));
  };
  if (inner) onUnreadableRequest(inner, (error) => refuse(requestFailure(error)));
  let isCancelled = false;
  async function isWhole(): Promise<boolean> {
    if (method.requestStream && (!(await staysOpen(inner)) || isCancelled)) return false;
    checkLastMessage(inner);
    return true;
  }
  return new ServerInterceptingCall(call, {
    start: (next) =>
      next({
        onReceiveHalfClose: (passOn) => void isWhole().then((whole) => whole && passOn(), refuse),
        onCancel() {
          isCancelled = true;
        },
      }),
  });
};
