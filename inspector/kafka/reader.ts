import { InputError } from "../../support/errors.js";

/** Reads the types of Kafka's protocol: big-endian integers, zigzag varints, and values with a length before them. */
export class KafkaReader {
  private readonly buffer: Buffer;
  private pos = 0;

  constructor(buffer: Buffer) {
    this.buffer = buffer;
  }

  get remaining(): number {
    return this.buffer.length - this.pos;
  }

  int8(): number {
    return this.buffer.readInt8(this.advance(1));
  }

  int16(): number {
    return this.buffer.readInt16BE(this.advance(2));
  }

  int32(): number {
    return this.buffer.readInt32BE(this.advance(4));
  }

  int64(): bigint {
    return this.buffer.readBigInt64BE(this.advance(8));
  }

  /** Also takes a 64-bit varint, which loses precision past 2^53. */
  varint(): number {
    let zigzag = 0;
    for (let scale = 1; scale < 2 ** 70; scale *= 128) {
      const byte = this.int8();
      zigzag += (byte & 127) * scale;
      if (byte >= 0) return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
    }
    throw new InputError("the broker sent an invalid varint");
  }

  take(length: number): Buffer {
    return this.buffer.subarray(this.advance(length), this.pos);
  }

  /** A length of -1 stands for null. */
  takeOrNull(length: number): Buffer | null {
    return length === -1 ? null : this.take(length);
  }

  /** A length of -1 stands for a list that is absent, which reads as an empty one. */
  list<T>(length: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < length) items.push(read());
    return items;
  }

  /** Moves on, and returns the position from before. */
  advance(length: number): number {
    if (length < 0 || length > this.remaining) throw new InputError("the broker sent data that is cut off or damaged");
    this.pos += length;
    return this.pos - length;
  }
}
