import { fault, invalidValue } from "../wire/fault.js";
import { DEFAULT_MAX_DEPTH } from "../wire/reader.js";
import type { Message } from "./layout.js";

/** Real messages are shallower than this, so they never pay for the search for cycles. */
const SUSPICIOUS_DEPTH = 16;

/** Keeps track of a walk down through a message that the program made. */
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

  /** Bytes inside a message are input, so all that `walk` finds in them shares one `maxDepth`. */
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

export function asMessage(value: unknown): Message {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw invalidValue(0, value, "a message");
  return value as Message;
}
