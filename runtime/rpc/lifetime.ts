import { cancelled, deadlineExceeded, RpcError } from "./error.js";
import { abort, type Controller, createController, host, onAbort, type Signal } from "./signal.js";
import type { Awaitable, CallOptions, Stream } from "./transport.js";

/** A longer timeout counts as none. A timer of more than 2³¹ ms fires at once, and a server may round the timeout up. */
const LONGEST_TIMEOUT = 24 * 86_400_000;

/** One side of one call. Whatever waits through it stops waiting when the call ends, however the other side behaves. */
export class Lifetime {
  /** In milliseconds since the epoch. */
  deadline: number | undefined;
  ended = false;
  /** Set when the call was cut short. */
  failure: { readonly error: unknown } | undefined;
  private controller: Controller | undefined;
  private tasks: (() => void)[] = [];
  readonly onLateError: (error: unknown) => void;

  /** `onLateError` gets what is thrown when nobody waits for it any more. */
  constructor(onLateError: (error: unknown) => void = () => {}) {
    this.onLateError = onLateError;
  }

  /** Throws if the call is over before it began. */
  start({ signal, timeoutMs }: CallOptions): void {
    if (timeoutMs !== undefined && (typeof timeoutMs !== "number" || Number.isNaN(timeoutMs))) {
      throw new TypeError("timeoutMs must be a number of milliseconds");
    }
    if (timeoutMs !== undefined && timeoutMs <= LONGEST_TIMEOUT) {
      this.deadline = Date.now() + Math.ceil(timeoutMs);
      const timer = host.setTimeout(() => this.fail(deadlineExceeded()), Math.max(timeoutMs, 0));
      this.onEnd(() => host.clearTimeout(timer));
    }
    if (signal?.aborted) this.fail(failureFor(signal));
    else if (signal) this.onEnd(onAbort(signal, () => this.fail(failureFor(signal))));
    this.check();
  }

  /** Aborts when the call is cut short. Made on demand, since a signal costs more than the rest of a call in process. */
  get signal(): Signal {
    this.controller ??= createController();
    if (this.failure) abort(this.controller, this.failure.error);
    return this.controller.signal;
  }

  get remainingMs(): number | undefined {
    return this.deadline === undefined ? undefined : this.deadline - Date.now();
  }

  onEnd(task: () => void): void {
    if (this.ended) task();
    else this.tasks.push(task);
  }

  fail(error: unknown): void {
    if (this.ended) return;
    this.ended = true;
    this.failure = { error };
    if (this.controller) abort(this.controller, error);
    this.end();
  }

  end(): void {
    this.ended = true;
    const { tasks } = this;
    this.tasks = [];
    for (const task of tasks) task();
  }

  /** Returns whether the task was still waiting. */
  private forget(task: () => void): boolean {
    const index = this.tasks.lastIndexOf(task);
    if (index >= 0) this.tasks.splice(index, 1);
    return index >= 0;
  }

  /** Throws the failure, if any. It reads the clock, because a stream that never waits gives no timer a turn. */
  check(): void {
    if (this.deadline !== undefined && Date.now() >= this.deadline) this.fail(deadlineExceeded());
    if (this.failure) throw this.failure.error;
  }

  /** Settles as `work` does, unless the call ends first: then it throws the failure, or returns nothing. */
  race<T>(work: Awaitable<T>): Promise<T | undefined> {
    // Not `Promise.race`, which would keep every message of a stream until the call ends.
    return new Promise((resolve, reject) => {
      const stop = (): void => (this.failure ? reject(this.failure.error) : resolve(undefined));
      this.onEnd(stop);
      Promise.resolve(work).then(
        (value) => {
          this.forget(stop);
          resolve(value);
        },
        (error) => (this.forget(stop) ? reject(error) : this.onLateError(error)),
      );
    });
  }

  /** Reads `source` while the call lasts, then closes it without waiting: it may be stuck in an `await`. */
  async *read<T>(source: Stream<T>): AsyncGenerator<T, void> {
    const iterator = iteratorOf(source);
    let isOpen = true;
    const close = (): void => {
      if (isOpen) new Promise((resolve) => resolve(iterator.return?.())).catch(this.onLateError);
      isOpen = false;
    };
    this.onEnd(close);
    try {
      for (this.check(); !this.ended; this.check()) {
        const step = await this.race(iterator.next());
        if (step === undefined) break;
        if (step.done) {
          isOpen = false;
          return;
        }
        yield step.value;
      }
      // A reader that outlives the call must not take a part of the stream for the whole.
      throw cancelled();
    } finally {
      this.forget(close);
      close();
    }
  }
}

/** The replies of a call. Leaving them cancels it at once, where a bare generator would wait for a pending `next`. */
export class Replies<T> implements AsyncIterableIterator<T> {
  private readonly source: AsyncGenerator<T, void>;
  private readonly lifetime: Lifetime;

  constructor(source: AsyncGenerator<T, void>, lifetime: Lifetime) {
    this.source = source;
    this.lifetime = lifetime;
  }

  next(): Promise<IteratorResult<T>> {
    return this.source.next();
  }

  return(): Promise<IteratorResult<T>> {
    if (!this.lifetime.ended) this.lifetime.fail(cancelled());
    return this.source.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** Where the engine has no `Symbol.asyncIterator`, as in older Hermes, code compiled by Babel uses this name. */
  "@@asyncIterator"(): this {
    return this;
  }
}

/** If a server passes its `context.signal` to another call, that call fails with the server's own deadline. */
function failureFor({ reason }: Signal): RpcError {
  return reason instanceof RpcError && reason.code === "DEADLINE_EXCEEDED" ? deadlineExceeded() : cancelled(reason);
}

function iteratorOf<T>(source: Stream<T>): AsyncIterator<T> | Iterator<T> {
  const either = source as
    | Partial<AsyncIterable<T> & Iterable<T> & { "@@asyncIterator"(): AsyncIterator<T> }>
    | undefined;
  const iterator =
    either?.[Symbol.asyncIterator]?.() ?? either?.["@@asyncIterator"]?.() ?? either?.[Symbol.iterator]?.();
  if (iterator === undefined) throw new TypeError("a stream must be iterable, as an async generator or an array is");
  return iterator;
}
