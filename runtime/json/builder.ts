import type { JsonObject, JsonValue } from "../convert/json.js";
import { isWellFormed } from "../wire/platform.js";
import { asInt64, HIGH, LOW, words } from "../wire/words.js";
import type { Key } from "./plan.js";

/**
 * The output of `JsonWriter`: one builder makes plain values, and another makes text without building those first.
 * Each item is announced (`key`, `entryKey`, `element`), then made, and then stored (`put`).
 */
export interface Builder<Json> {
  literal(value: boolean | null): Json;
  /** Writes a 32-bit integer. */
  integer(value: number): Json;
  /** Writes a finite number. */
  double(value: number): Json;
  /** Writes a 64-bit integer, which ProtoJSON puts in quotes. */
  bigint(value: bigint, signed: boolean): Json;
  /** Gives `undefined` if the text has a lone surrogate. */
  string(text: string): Json | undefined;
  /** Writes a string that is known to be ASCII and to need no escapes. */
  plain(text: string): Json;
  openObject(): Json;
  key(key: Key): void;
  /** Returns false if the text has a lone surrogate. */
  entryKey(text: string): boolean;
  put(object: Json, key: string, value: Json): void;
  closeObject(): void;
  openArray(length: number): Json;
  /** Adds the leading elements that are integers from 0 to 2^31 - 1, or none, and returns how many. */
  smallIntegers(array: Json, list: readonly unknown[]): number;
  element(): void;
  putElement(array: Json, index: number, value: Json): void;
  closeArray(): void;
}

/** Builds the plain values that `toJson` returns. */
export class TreeBuilder implements Builder<JsonValue> {
  literal(value: boolean | null): JsonValue {
    return value;
  }

  integer(value: number): JsonValue {
    // Turns -0 into 0.
    return value + 0;
  }

  double(value: number): JsonValue {
    return value;
  }

  bigint(value: bigint): JsonValue {
    asInt64[0] = value;
    const low = words[LOW] as number;
    // The engine prints a small number several times as fast as a bigint.
    return words[HIGH] === 0 && low >= 0 ? `${low}` : value.toString();
  }

  string(text: string): JsonValue | undefined {
    return isWellFormed(text) ? text : undefined;
  }

  plain(text: string): JsonValue {
    return text;
  }

  openObject(): JsonValue {
    return {};
  }

  key(): void {}

  entryKey(text: string): boolean {
    return isWellFormed(text);
  }

  put(object: JsonObject, key: string, value: JsonValue): void {
    if (key !== "__proto__") object[key] = value;
    else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  }

  closeObject(): void {}

  openArray(length: number): JsonValue {
    return new Array(length);
  }

  smallIntegers(array: JsonValue[], list: readonly unknown[]): number {
    let index = 0;
    for (; index < list.length; index++) {
      const value = list[index];
      if (typeof value !== "number" || (value & 0x7fffffff) !== value) break;
      array[index] = value | 0;
    }
    return index;
  }

  element(): void {}

  putElement(array: JsonValue[], index: number, value: JsonValue): void {
    array[index] = value;
  }

  closeArray(): void {}
}
