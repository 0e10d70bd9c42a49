/** How many bytes the sender may be ahead of the reader. */
const CAPACITY = 128 << 10;
/** Counted for each message, so that empty ones fill the inbox too. */
const OVERHEAD = 64;

/** Turns messages that are pushed into a stream that is pulled, and holds the sender back while it is full. */
export class Inbox {
  private messages: Uint8Array[] = [];
  private size = 0;
  private isClosed = false;
  private wake: (() => void) | undefined;
  private readonly resume: () => void;

  /** `resume` runs when a full inbox has room again. */
  constructor(resume: () => void) {
    this.resume = resume;
  }

  /** Returns whether there is room for more. */
  push(message: Uint8Array): boolean {
    this.messages.push(message);
    this.size += message.length + OVERHEAD;
    this.wake?.();
    return this.size < CAPACITY;
  }

  close(): void {
    this.isClosed = true;
    this.wake?.();
  }

  /** Waits for messages and takes them all. Returns none once the inbox is closed and empty. */
  async take(): Promise<Uint8Array[]> {
    if (this.messages.length === 0 && !this.isClosed) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      this.wake = undefined;
    }
    const { messages, size } = this;
    this.messages = [];
    this.size = 0;
    if (size >= CAPACITY && !this.isClosed) this.resume();
    return messages;
  }
}
