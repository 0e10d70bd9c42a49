/** The platform's `AbortSignal` where DOM or Node types declare one, and its outline where none do. */
export type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Real } } ? Real : SignalOutline;

interface SignalOutline {
  readonly aborted: boolean;
  readonly reason: unknown;
  throwIfAborted(): void;
  addEventListener(type: "abort", listener: () => void, options?: { once?: boolean }): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** The outline of `AbortController`. */
export interface Controller {
  readonly signal: Signal;
  abort(reason: unknown): void;
}

/** The globals that calls need, typed here so that the runtime compiles without DOM or Node types. */
interface Host {
  AbortController: new () => Controller;
  setTimeout(task: () => void, ms: number): unknown;
  clearTimeout(timer: unknown): void;
  console: { error(...parts: unknown[]): void };
}

export const host: Host = globalThis as unknown as Host;

/** Aborts with a reason, also where signals have no `reason`, as in React Native and old jsdom. */
export function abort(controller: Controller, reason: unknown): void {
  const { signal } = controller;
  if (!("reason" in signal)) Object.assign(signal, { reason });
  controller.abort(reason);
}

/** An `AbortController` whose signal has `throwIfAborted` on every platform. */
export function createController(): Controller {
  const controller = new host.AbortController();
  const signal: SignalOutline = controller.signal;
  signal.throwIfAborted ??= () => {
    if (signal.aborted) throw signal.reason;
  };
  return controller;
}

const watched = /* @__PURE__ */ new WeakMap<Signal, { tasks: Set<() => void>; listener: () => void }>();

/** Calls that share a signal share one listener, since Node warns of a leak at the eleventh. Returns a function that stops listening. */
export function onAbort(signal: Signal, task: () => void): () => void {
  let watch = watched.get(signal);
  if (watch === undefined) {
    const tasks = new Set<() => void>();
    const listener = (): void => {
      for (const each of tasks) each();
    };
    watch = { tasks, listener };
    watched.set(signal, watch);
  }
  const { tasks, listener } = watch;
  if (tasks.add(task).size === 1) signal.addEventListener("abort", listener);
  return () => {
    if (tasks.delete(task) && tasks.size === 0) signal.removeEventListener("abort", listener);
  };
}
