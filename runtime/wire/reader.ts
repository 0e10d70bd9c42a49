import { tableOf } from "./enum.js";
import { fault, inElement, inField, MISSING } from "./fault.js";
import { copyBytes, ScalarReader } from "./scalar-reader.js";
import { type AnyEnumType, type Codec, isMessageType, type ValueType } from "./table.js";
import { DELIMITED, END_GROUP, FIXED32, FIXED64, START_GROUP, VARINT, wireTypeOf } from "./wire-type.js";

export type ReadType = ValueType | "looseString" | "bytesView";

export const DEFAULT_MAX_DEPTH = 100;

const NO_BYTES = new Uint8Array(0);

/** Reads messages, enums, lists, maps and unknown fields. Generated `read` functions call it. */
export class Reader extends ScalarReader {
  depthLeft: number;
  /** The tag that ends the group being read; 0 outside a group. */
  private groupEnd = 0;
  /** A stack of the unknown fields of the messages being read. */
  private unknown = NO_BYTES;
  private unknownLength = 0;

  constructor(input: Uint8Array, maxDepth: number) {
    super(input);
    this.depthLeft = maxDepth;
  }

  /** Reads fields up to `end`. */
  body<T>(codec: Pick<Codec<T>, "read" | "unknownFields">): T {
    const mark = this.unknownLength;
    const message = codec.read(this);
    if (this.unknownLength !== mark) {
      if (codec.unknownFields === "keep") {
        (message as { $unknown?: Uint8Array }).$unknown = this.unknown.slice(mark, this.unknownLength);
      }
      this.unknownLength = mark;
    }
    return message;
  }

  /** Reads a message or a group. With an `earlier` value to merge into, `decode` starts over on merged input. */
  message<T>(type: { readonly $codec: Pick<Codec<unknown>, "read"> }, earlier?: unknown): T {
    const { lastTag, end, groupEnd } = this;
    if (earlier) throw fault(lastTag, "the field occurs twice", { provisional: true });
    if (--this.depthLeft < 0) throw this.malformed("messages are nested deeper than maxDepth");
    if ((lastTag & 7) === START_GROUP) {
      this.groupEnd = lastTag + 1;
    } else {
      this.enter();
      this.groupEnd = 0;
    }
    try {
      const message = this.body(type.$codec);
      if (this.groupEnd !== 0) throw fault(0, "the group has no end");
      this.depthLeft++;
      this.lastTag = lastTag;
      this.end = end;
      this.groupEnd = groupEnd;
      return message as T;
    } catch (error) {
      throw inField(error, lastTag);
    }
  }

  /** A closed enum gives `undefined` for a number without a name, which joins the unknown fields. */
  enum<T>(type: AnyEnumType): T {
    const start = this.pos;
    const number = this.int32();
    const table = tableOf(type);
    const name = table.names[number];
    if (name !== undefined) return name as T;
    if (table.unnamed === "open") return number as T;
    if (table.unnamed === "reject") {
      throw fault(this.lastTag, `is not a value of ${table.typeName}`, { subject: `${number}` });
    }
    this.stash(this.lastTag - (this.lastTag & 7), start);
    return undefined as T;
  }

  value(type: ReadType, earlier?: unknown): unknown {
    if (type === "string") return this.string();
    if (typeof type === "string") return this[type]();
    return isMessageType(type) ? this.message(type, earlier) : this.enum(type);
  }

  /** Reads one element of a list, and returns the list. */
  element<T>(list: T[], type: ReadType): T[] {
    const { lastTag } = this;
    try {
      const value = this.value(type) as T;
      if (value === undefined) return list;
      // A first `push` would reserve room for seventeen.
      if (list.length === 0) return [value];
      list.push(value);
      return list;
    } catch (error) {
      throw inElement(error, lastTag, list.length);
    }
  }

  /** Reads one entry of a map. */
  entry(map: Map<unknown, unknown>, keyType: ReadType, valueType: ReadType): void {
    const { lastTag, end, groupEnd, pos, unknownLength } = this;
    const keyTag = 8 + wireTypeOf(keyType);
    const valueTag = 16 + wireTypeOf(valueType);
    let key: unknown;
    let value: unknown;
    let hasValue = false;
    this.enter();
    this.groupEnd = 0;
    try {
      while (this.more()) {
        const tag = this.tag();
        if (tag === keyTag) {
          key = this.value(keyType);
        } else if (tag === valueTag) {
          value = this.value(valueType, value);
          hasValue = true;
        } else {
          this.skip();
        }
      }
      key ??= this.zero(keyType);
      if (!hasValue) value = this.zero(valueType);
    } catch (error) {
      throw inElement(error, lastTag, key);
    }
    this.end = end;
    this.groupEnd = groupEnd;
    this.unknownLength = unknownLength;
    // An entry whose value a closed enum does not know is unknown as a whole.
    if (value === undefined) this.stash(lastTag, pos);
    else map.set(key, value);
  }

  /** Keeps a field that the message does not know. */
  keep(): void {
    const { lastTag, pos } = this;
    this.skip();
    if ((lastTag & 7) !== END_GROUP) this.stash(lastTag, pos);
  }

  /** Fails on a field that the message does not know. */
  reject(): void {
    const { lastTag } = this;
    this.skip();
    if ((lastTag & 7) !== END_GROUP) throw fault(lastTag, `an unknown field, of wire type ${lastTag & 7}`);
  }

  /** Steps over the value of the last tag. The end of the current group arrives here too, and ends its loop. */
  skip(): void {
    const tag = this.lastTag;
    const wireType = tag & 7;
    if (tag < 8) throw this.malformed("a field has the number 0");
    if (wireType === VARINT) this.varint();
    else if (wireType === FIXED64) this.pos += 8;
    else if (wireType === DELIMITED) this.span();
    else if (wireType === START_GROUP) this.message(SKIPPED);
    else if (wireType === FIXED32) this.pos += 4;
    else if (tag !== this.groupEnd) throw this.malformed(`wire type ${wireType} is not valid here`);
    else {
      this.groupEnd = 0;
      this.end = this.pos;
    }
    if (this.pos > this.end) throw this.cutOff();
  }

  /** Takes the number of a field, or the proto name of a oneof. */
  missing(member: number | string): never {
    throw fault(0, MISSING, { path: [typeof member === "string" ? `.${member}` : member], provisional: true });
  }

  /** A required enum without presence: its zero value counts as absent. */
  nonzero<T>(number: number, value: unknown, zero: string): T {
    return value === zero ? this.missing(number) : (value as T);
  }

  /** Reads a length, and makes `end` the end of those bytes. */
  enter(): void {
    const start = this.span();
    this.end = this.pos;
    this.pos = start;
  }

  /** What an entry has in place of a missing key or value: zero bytes read as that type. */
  private zero(type: ReadType): unknown {
    return new Reader(new Uint8Array(8), this.depthLeft).value(type);
  }

  private stash(tag: number, start: number): void {
    let length = this.unknownLength;
    const needed = length + 5 + this.pos - start;
    if (needed > this.unknown.length) {
      const larger = new Uint8Array(Math.max(64, needed * 2));
      larger.set(this.unknown);
      this.unknown = larger;
    }
    let rest = tag;
    for (; rest > 127; rest >>>= 7) this.unknown[length++] = rest | 128;
    this.unknown[length++] = rest;
    copyBytes(this.input, start, this.pos, this.unknown, length);
    this.unknownLength = length + this.pos - start;
  }
}

const SKIPPED: { $codec: Pick<Codec<void>, "read"> } = {
  $codec: {
    read(reader) {
      while (reader.more()) {
        reader.tag();
        reader.skip();
      }
    },
  },
};
