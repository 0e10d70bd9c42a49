import { fault, invalidValue } from "../wire/fault.js";
import { DEFAULT_MAX_DEPTH } from "../wire/reader.js";
import type { Message } from "./layout.js";

/** Real messages are shallower than this, so they never pay for the search for cycles. */
const SUSPICIOUS_DEPTH = 16;

/** Tracks the depth of a walk through a program's message, and notices a message that contains itself. */
export class Descent {
  private readonly maxDepth: number;
  private depth = 0;
  private ancestors: Set<unknown> | undefined;
  /** The depth at which the walk went into what was encoded bytes: an `Any` or an extension. */
  private unpackedAt: number | undefined;

  constructor(maxDepth: number = DEFAULT_MAX_DEPTH) {
    this.maxDepth = maxDepth;
  }

  enter(value: unknown): Message {
    const message = asMessage(value);
    if (++this.depth > SUSPICIOUS_DEPTH) {
      this.ancestors ??= new Set();
      if (this.ancestors.has(value)) throw fault(0, "the message is cyclic: it contains itself", { code: "cyclic" });
      this.ancestors.add(value);
    }
    return message;
  }

  leave(message: Message): void {
    if (this.depth-- > SUSPICIOUS_DEPTH) this.ancestors?.delete(message);
  }

  /**
   * Runs `walk` on encoded bytes inside the message. Those may come from outside, so `maxDepth` limits all below here.
   */
  unpack<T>(walk: (depthLeft: number) => T): T {
    const outer = this.unpackedAt;
    this.unpackedAt ??= this.depth;
    try {
      return walk(this.maxDepth - (this.depth - this.unpackedAt));
    } finally {
      this.unpackedAt = outer;
    }
  }
}

/** Throws a fault unless the value is an object that could be a message. */
export function asMessage(value: unknown): Message {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalidValue(0, value, "a message");
  return value as Message;
}
