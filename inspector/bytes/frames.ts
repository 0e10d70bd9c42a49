import { InputError } from "../../support/errors.js";
import { type Framing, isDelimited } from "../flags.js";
import { type Header, readHeader, tooLarge, unzip } from "./framing.js";

export interface Frame {
  readonly bytes: Uint8Array;
  readonly indexes?: Header["indexes"];
  readonly isTrailers?: Header["isTrailers"];
}

/** Cuts bytes into messages as they arrive. It holds one frame at most, and copies a long one only once. */
export class FrameSplitter {
  private readonly framing: Framing;
  private readonly limit: number;
  private chunks: Buffer[] = [];
  private held = 0;
  /** Of the frame that the chunks start with, once it has been read. */
  private header: Header | undefined;
  private number = 1;
  private offset = 0;

  constructor(framing: Framing, limit: number) {
    this.framing = framing;
    this.limit = limit;
  }

  /** The frame that was last handed out, or that is being read. */
  get place(): string {
    return `message ${this.number} at byte offset ${this.offset}`;
  }

  *push(chunk: Buffer): Generator<Frame> {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.header && !this.isWhole(this.header)) return;
    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    let start = 0;
    for (;;) {
      const header = readHeader(this.framing, bytes, start);
      this.header = header;
      if (header === undefined || !this.isWhole(header)) break;
      const size = header.size + (header.length ?? 0);
      yield this.frame(header, bytes.subarray(start + header.size, start + size));
      start += size;
      this.held -= size;
      this.offset += size;
      this.number++;
    }
    this.chunks = this.held > 0 ? [bytes.subarray(start)] : [];
  }

  *end(): Generator<Frame> {
    if (this.held === 0 && isDelimited(this.framing)) return;
    const bytes = Buffer.concat(this.chunks);
    const header = readHeader(this.framing, bytes, 0);
    if (header === undefined) {
      const size = bytes.length === 1 ? "1 byte" : `${bytes.length} bytes`;
      throw new InputError(`the input is cut off: it ends after ${size} of the frame's header`);
    }
    if (header.length !== undefined) {
      const found = bytes.length - header.size;
      throw new InputError(`the input is cut off: it ends after ${found} of the message's ${header.length} bytes`);
    }
    yield this.frame(header, bytes.subarray(header.size));
  }

  /** The frames of an input that is all there. `indexes` are those that came beside it, as in a Kafka header. */
  *whole(input: Buffer, indexes?: Header["indexes"]): Generator<Frame> {
    yield* this.push(input);
    for (const frame of this.end()) yield indexes === undefined ? frame : { ...frame, indexes };
  }

  private isWhole({ size, length }: Header): boolean {
    if ((length ?? this.held - size) > this.limit) {
      throw tooLarge(length === undefined ? "is longer than" : `claims ${length} bytes, more than`, this.limit);
    }
    return length !== undefined && this.held >= size + length;
  }

  private frame({ isCompressed, indexes, isTrailers }: Header, bytes: Uint8Array): Frame {
    return { bytes: isCompressed && bytes.length > 0 ? unzip(bytes, this.limit) : bytes, indexes, isTrailers };
  }
}
