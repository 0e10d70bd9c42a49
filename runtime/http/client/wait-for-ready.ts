import type { Lifetime } from "../../rpc/lifetime.js";
import type { MethodDescriptor } from "../../rpc/service.js";
import { host } from "../../rpc/signal.js";

/** How Node, Bun and Deno say that no connection came about. Deno has no code for it, only "(Connect)" in its text. */
const NOT_CONNECTED = /REFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|CONNECT_TIMEOUT|\(Connect\)/i;

/**
 * Whether `waitForReady` may send a request again after `fetch` failed. Browsers do not say whether the server got it,
 * so there only idempotent methods are repeated.
 */
export function isSafeToRepeat(method: MethodDescriptor, error: unknown): boolean {
  const { code, message } = Object(Object(error).cause ?? error);
  return NOT_CONNECTED.test(code ?? message) || (code === undefined && method.idempotency !== "unknown");
}

/** Waits 0.1 s at first and at most about 5 s, with jitter so that clients do not return all at once. */
export function backOff(attempt: number, lifetime: Lifetime): Promise<unknown> {
  const ms = Math.min(100 * 1.6 ** attempt, 5000) * (0.8 + 0.4 * Math.random());
  let timer: unknown;
  const pause = new Promise<void>((resolve) => {
    timer = host.setTimeout(resolve, ms);
  });
  return lifetime.race(pause).finally(() => host.clearTimeout(timer));
}
