import { tableOf } from "./enum.js";
import { fault, inElement, inField, MISSING, misfit } from "./fault.js";
import { isBytes, isMap } from "./platform.js";
import { isInt32, ScalarWriter } from "./scalar-writer.js";
import {
  type AnyEnumType,
  type AnyMessageType,
  type Codec,
  isMessageType,
  type ScalarName,
  type ValueType,
} from "./table.js";
import { START_GROUP, wireTypeOf } from "./wire-type.js";

/** Real messages are shallower than this, so they never pay for the search for cycles. */
const SUSPICIOUS_DEPTH = 16;

/** Checks and writes messages, enums, lists, maps and unknown fields. Generated `write` functions call it. */
export class Writer extends ScalarWriter {
  private depth = 0;
  private readonly ancestors: Set<unknown> = new Set();

  /** Writes the fields of a message. */
  body(codec: Pick<Codec<unknown>, "write">, message: unknown, tag: number): void {
    if (typeof message !== "object" || message === null || Array.isArray(message)) {
      throw misfit(tag, message, "a message");
    }
    const deep = ++this.depth > SUSPICIOUS_DEPTH;
    if (deep && this.ancestors.size === this.ancestors.add(message).size) {
      throw fault(tag, "the message is cyclic: it contains itself");
    }
    try {
      codec.write(this, message);
    } catch (error) {
      throw inField(error, tag);
    }
    if (deep) this.ancestors.delete(message);
    this.depth--;
  }

  /** Writes a message, or a group if the tag starts one. */
  message(tag: number, type: Pick<AnyMessageType, "$codec">, message: unknown): void {
    if ((tag & 7) === START_GROUP) {
      this.pos = this.tag(tag);
      this.body(type.$codec, message, tag);
      this.pos = this.tag(tag + 1);
    } else {
      const start = this.open(tag);
      const { setAside } = this;
      this.body(type.$codec, message, tag);
      this.close(start, setAside);
    }
  }

  enum(tag: number, type: AnyEnumType, value: string | number): void {
    this.int32(tag, enumNumber(tag, type, value));
  }

  /** A required enum without presence: zero would read as absent. */
  nonzeroEnum(tag: number, type: AnyEnumType, value: string | number): void {
    const number = enumNumber(tag, type, value);
    if (number === 0) throw fault(tag, `${MISSING}: the zero value counts as absent`);
    this.int32(tag, number);
  }

  value(tag: number, type: ValueType, value: unknown): void {
    if (type === "string") this.string(tag, value as string);
    else if (typeof type === "string") this[type](tag, value as never);
    else if (isMessageType(type)) this.message(tag, type, value);
    else this.enum(tag, type, value as string);
  }

  /** Writes a list that is not packed. */
  list(tag: number, type: ValueType, list: readonly unknown[]): void {
    if (!Array.isArray(list)) throw misfit(tag, list, "an array");
    let index = 0;
    try {
      for (; index < list.length; index++) this.value(tag, type, list[index]);
    } catch (error) {
      throw inElement(error, tag, index);
    }
  }

  map(tag: number, keyType: ScalarName, valueType: ValueType, map: ReadonlyMap<unknown, unknown>): void {
    if (!isMap(map)) throw misfit(tag, map, "a Map");
    if (map.size === 0) return;
    const keyTag = 8 + wireTypeOf(keyType);
    const valueTag = 16 + wireTypeOf(valueType);
    for (const [key, value] of map) {
      const start = this.open(tag);
      const { setAside } = this;
      try {
        this.value(keyTag, keyType, key);
        this.value(valueTag, valueType, value);
      } catch (error) {
        throw inElement(error, tag, key);
      }
      this.close(start, setAside);
    }
  }

  /** The last branch of a oneof: fine only if the oneof is unset and may be. */
  noCase(oneof: string, value: unknown, required?: boolean): void {
    if (value === undefined && !required) return;
    const name = (value as { case?: unknown } | undefined)?.case;
    const problem = name === undefined ? misfit(0, value, "{ case, value }") : misfit(0, name, "a case of the oneof");
    throw { ...problem, path: [`.${oneof}`] };
  }

  unknown(fields: Uint8Array): void {
    if (!isBytes(fields)) throw { ...misfit(0, fields, "a Uint8Array"), path: [".$unknown"] };
    this.raw(fields);
  }
}

/** Checks a value of an enum. */
export function enumNumber(tag: number, type: AnyEnumType, value: unknown): number {
  const table = tableOf(type);
  const number = table.numbers.get(value as string);
  if (number !== undefined) return number;
  if (table.unnamed === "open" && isInt32(value)) return value;
  throw misfit(tag, value, `a value of ${table.typeName}`);
}

/** Whether a float without presence is left out. -0 is not. */
export function isZero(value: number): boolean {
  return Object.is(value, 0);
}

/** Whether `bytes` without presence are left out. A value of the wrong type is not, so that it fails. */
export function isEmpty(value: Uint8Array): boolean {
  return isBytes(value) && value.length === 0;
}

export function noBytes(): Uint8Array {
  return new Uint8Array(0);
}
