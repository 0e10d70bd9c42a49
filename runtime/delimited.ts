// Messages one after another, each after its length as a varint.
import { concat, varint } from "./reflect/unknown.js";
import { budgetOf } from "./wire/budget.js";
import type { DecodeOptions, SharedBudgetOptions } from "./wire/decode.js";
import { DecodeError, type ErrorCode } from "./wire/errors.js";
import { explain, show } from "./wire/fault.js";
import type { MessageType } from "./wire/message-type.js";
import { isBytes } from "./wire/platform.js";
import { temporary } from "./wire/temporary.js";

/** The options of `decode`, and a limit on the length of each message. */
export interface DecodeDelimitedOptions extends DecodeOptions {
  /** Fails on a longer message as soon as its length is read. The default is protobuf's own limit, just under 2 GiB. */
  readonly maxLength?: number | undefined;
}

/** Encodes a message with its length in front, as `writeDelimitedTo` writes it in Java. */
export function encodeDelimited<T>(type: MessageType<T>, message: NoInfer<T>): Uint8Array<ArrayBuffer> {
  const bytes = type.encode(message);
  return concat([varint(bytes.length), bytes]);
}

/** Reads what one call of `encodeDelimited` wrote, and fails on anything after it. */
export function decodeDelimited<T>(type: MessageType<T>, bytes: Uint8Array, options?: DecodeDelimitedOptions): T {
  const splitter = new Splitter(type, options);
  for (const message of splitter.push(bytes)) {
    if (splitter.offset === bytes.length) return message;
    throw splitter.failure("malformed", "more bytes follow the message; decodeDelimitedAll reads several");
  }
  throw splitter.cutOff();
}

/** Reads all the messages in `bytes`, each after its length. `maxValues` limits them together. */
export function decodeDelimitedAll<T>(type: MessageType<T>, bytes: Uint8Array, options?: DecodeDelimitedOptions): T[] {
  const splitter = new Splitter(type, withSharedBudget(type, options));
  const messages = [...splitter.push(bytes)];
  splitter.end();
  return messages;
}

/**
 * Gives each message as soon as its last byte arrives, however the chunks are cut. Fails if they end inside one.
 * `maxValues` limits each message by itself.
 */
export async function* decodeDelimitedStream<T>(
  type: MessageType<T>,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options?: DecodeDelimitedOptions,
): AsyncGenerator<T, void, undefined> {
  const splitter = new Splitter(type, options);
  for await (const chunk of chunks) yield* splitter.push(chunk);
  splitter.end();
}

function withSharedBudget<T>(type: MessageType<T>, options: DecodeDelimitedOptions | undefined): SharedBudgetOptions {
  try {
    return { ...options, $budget: budgetOf(options) };
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
}

/** Finds the messages in chunks of bytes, and decodes them. */
class Splitter<T> {
  /** Where the current message's length starts in the whole input. */
  offset = 0;
  private readonly type: MessageType<T>;
  private readonly options: DecodeDelimitedOptions | undefined;
  private count = 0;
  private prefixBytes = 0;
  private length = 0;
  private hasLength = false;
  /** The start of a message that spans chunks. It grows with what arrives, not with what the length claims. */
  private held = new Uint8Array(0);
  private heldLength = 0;

  constructor(type: MessageType<T>, options: DecodeDelimitedOptions | undefined) {
    this.type = type;
    this.options = options;
  }

  *push(chunk: Uint8Array): Generator<T> {
    if (!isBytes(chunk))
      throw this.failure("invalid", `${typeof chunk === "string" ? "a string" : show(chunk)} is not a Uint8Array`);
    for (let pos = 0; pos < chunk.length; ) {
      if (!this.hasLength) this.addToLength(chunk[pos++] as number);
      if (!this.hasLength) continue;
      const part = chunk.subarray(pos, pos + this.length - this.heldLength);
      pos += part.length;
      if (part.length === this.length) yield this.decode(part);
      else if (this.hold(part)) yield this.decode(temporary(this.held));
    }
  }

  end(): void {
    if (this.prefixBytes > 0) throw this.cutOff();
  }

  cutOff(): DecodeError {
    if (!this.hasLength) return this.failure("truncated", "the length is cut off");
    return this.failure("truncated", `the message is cut off after ${this.heldLength} of ${this.length} bytes`);
  }

  failure(code: ErrorCode, reason: string): DecodeError {
    const position = { offset: this.offset };
    return new DecodeError(`${this.type.typeName}: ${reason}${this.place()}`, { code, path: [], position });
  }

  private place(): string {
    return ` (message ${this.count + 1}, from byte ${this.offset})`;
  }

  private addToLength(byte: number): void {
    if (this.prefixBytes === 10) throw this.failure("malformed", "the length is a varint of more than ten bytes");
    this.length += (byte & 127) * 128 ** this.prefixBytes++;
    this.hasLength = byte < 128;
    const limit = this.options?.maxLength ?? 2 ** 31 - 1;
    if (!(this.length <= limit))
      throw this.failure("maxLength", `the message is longer than maxLength, ${limit} bytes`);
  }

  /** Returns whether the message is whole now. */
  private hold(part: Uint8Array): boolean {
    const needed = this.heldLength + part.length;
    if (needed > this.held.length) {
      const larger = new Uint8Array(Math.min(needed * 2, this.length));
      larger.set(this.held);
      this.held = larger;
    }
    this.held.set(part, this.heldLength);
    this.heldLength = needed;
    return needed === this.length;
  }

  private decode(bytes: Uint8Array): T {
    let message: T;
    try {
      message = this.type.decode(bytes, this.options);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      // The text counts bytes within the message and says where that starts. `position` counts in the whole input.
      const position = { offset: this.offset + this.prefixBytes + (error.position?.offset ?? 0) };
      throw Object.assign(error, { message: error.message + this.place(), position });
    }
    this.count++;
    this.offset += this.prefixBytes + this.length;
    // The next message may be shorter, and `held` must be exactly as long as the message.
    if (this.heldLength > 0) this.held = new Uint8Array(0);
    this.prefixBytes = this.length = this.heldLength = 0;
    this.hasLength = false;
    return message;
  }
}
