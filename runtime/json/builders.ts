// The writer hands what it finds to a builder, so that text is made directly, without a tree of objects first.
import type { JsonObject, JsonValue } from "../convert/json.js";
import { isWellFormed } from "../wire/platform.js";
import type { Key } from "./plan.js";

/** `Json` is a finished value, and `Open` an object or array that is being filled. */
export interface Builder<Json, Open> {
  /** Numbers are finite. */
  literal(value: number | boolean | null): Json;
  /** Gives `undefined` if the text has a lone surrogate. */
  string(text: string): Json | undefined;
  /** A string that needs no escapes. */
  plain(text: string): Json;
  openObject(): Open;
  field(object: Open, key: Key, value: Json): Open;
  /** The key comes from `string` or `plain`. */
  entry(object: Open, key: Json, value: Json): Open;
  closeObject(object: Open): Json;
  openArray(): Open;
  element(array: Open, value: Json): Open;
  closeArray(array: Open): Json;
}

export class TreeBuilder implements Builder<JsonValue, JsonValue> {
  literal(value: number | boolean | null): JsonValue {
    return value;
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

  field(object: JsonObject, { name }: Key, value: JsonValue): JsonValue {
    if (name === "__proto__") return this.entry(object, name, value);
    object[name] = value;
    return object;
  }

  entry(object: JsonObject, key: string, value: JsonValue): JsonValue {
    if (key !== "__proto__") object[key] = value;
    else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    return object;
  }

  closeObject(object: JsonValue): JsonValue {
    return object;
  }

  openArray(): JsonValue {
    return [];
  }

  element(array: JsonValue[], value: JsonValue): JsonValue {
    array.push(value);
    return array;
  }

  closeArray(array: JsonValue): JsonValue {
    return array;
  }
}

/** Matches a quote, a backslash, a control character or a surrogate. */
const NEEDS_CARE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

export class TextBuilder implements Builder<string, string> {
  literal(value: number | boolean | null): string {
    return Object.is(value, -0) ? "-0" : `${value}`;
  }

  string(text: string): string | undefined {
    if (!NEEDS_CARE.test(text)) return `"${text}"`;
    return isWellFormed(text) ? JSON.stringify(text) : undefined;
  }

  plain(text: string): string {
    return `"${text}"`;
  }

  openObject(): string {
    return "";
  }

  field(object: string, key: Key, value: string): string {
    return object.length === 0 ? key.first + value : object + key.later + value;
  }

  entry(object: string, key: string, value: string): string {
    return `${object}${object.length === 0 ? "{" : ","}${key}:${value}`;
  }

  closeObject(object: string): string {
    return object.length === 0 ? "{}" : `${object}}`;
  }

  openArray(): string {
    return "";
  }

  element(array: string, value: string): string {
    return array + (array.length === 0 ? "[" : ",") + value;
  }

  closeArray(array: string): string {
    return array.length === 0 ? "[]" : `${array}]`;
  }
}

/** Lays text out as `JSON.stringify` does. */
export class PrettyBuilder extends TextBuilder {
  private readonly step: string;
  private lineStart = "\n";

  constructor(spaces: number) {
    super();
    this.step = " ".repeat(Math.min(spaces, 10));
  }

  override openObject(): string {
    this.lineStart += this.step;
    return "";
  }

  override field(object: string, key: Key, value: string): string {
    return this.entry(object, key.first.slice(1, -1), value);
  }

  override entry(object: string, key: string, value: string): string {
    return this.element(object, `${key}: ${value}`);
  }

  override closeObject(object: string): string {
    return `{${this.close(object)}}`;
  }

  override openArray(): string {
    return this.openObject();
  }

  override element(items: string, value: string): string {
    return `${items}${items && ","}${this.lineStart}${value}`;
  }

  override closeArray(array: string): string {
    return `[${this.close(array)}]`;
  }

  private close(items: string): string {
    this.lineStart = this.lineStart.slice(0, -this.step.length);
    return items && items + this.lineStart;
  }
}
