import { blank, finish, store } from "../reflect/build.js";
import type { Message, Slot } from "../reflect/layout.js";
import { at, atKey } from "../reflect/place.js";
import { checkComplete } from "./complete.js";
import type { JsonField, Plan } from "./plan.js";
import { planIn } from "./plan.js";
import { isUnset, type JsonReader, kindOf } from "./reader.js";
import { readMapKey, readScalar } from "./scalars.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, type JsonScanner, OPEN_ARRAY, OPEN_OBJECT } from "./scanner.js";

/** How many fields fit in the bits of a small integer. */
const BITS = 30;
/** The "n" of `null`. */
const NULL_START = 0x6e;

/**
 * Builds messages, lists and maps straight from text. Everything else, and whatever is not of the expected shape, is
 * parsed to plain values and handed to `JsonReader`, so `fromJson` and `fromJsonString` cannot disagree on a value.
 */
export class JsonParser {
  private readonly scanner: JsonScanner;
  private readonly reader: JsonReader;
  /** A stack of the elements of the lists being read, so that each list is made once, at its size. */
  private readonly elements: unknown[] = [];
  private elementCount = 0;

  constructor(scanner: JsonScanner, reader: JsonReader) {
    this.scanner = scanner;
    this.reader = reader;
  }

  message(plan: Plan): Message {
    const { reader } = this;
    const next = this.scanner.peek();
    const { form, layout, fields } = plan;
    const isWalked =
      form === "object" ? next === OPEN_OBJECT : (form === "Value" || form === "unwrapped") && opens(next);
    if (!isWalked) return reader.message(plan, this.plain());
    reader.enter(plan);
    const message = blank(layout);
    if (form === "object") this.fields(plan, message);
    else this.field(fields[form === "Value" ? kindOf(next === OPEN_ARRAY ? [] : {}) : 0] as JsonField, message);
    reader.depthLeft++;
    return finish(layout, message);
  }

  private fields(plan: Plan, message: Message): void {
    const { scanner, reader } = this;
    // The keys so far: the first fields as bits, and the rest in a set.
    let bits = 0;
    let others: Set<JsonField | string> | undefined = reader.complete ? new Set() : undefined;
    let last: Plan | JsonField = plan;
    for (let more = scanner.open(CLOSE_OBJECT); more; more = scanner.more(CLOSE_OBJECT)) {
      let field: JsonField | undefined = last.likelyNext;
      if (field === undefined || !scanner.takeKey(field.jsonKey)) {
        const key = scanner.key();
        field = plan.byName.get(key);
        if (field === undefined) {
          others = this.once(others, key);
          reader.unknownKey(plan, key, this.plain(), message);
          continue;
        }
        last.likelyNext = field;
      }
      last = field;
      const { index } = field;
      if (index >= BITS || reader.complete) others = this.once(others, field);
      else if (bits & (1 << index)) throw at(scanner.repeatedKey(), field.number);
      else bits |= 1 << index;
      this.field(field, message);
    }
    if (reader.complete)
      checkComplete(
        plan,
        plan.fields.filter((field) => others?.has(field)),
      );
  }

  private once(seen: Set<JsonField | string> = new Set(), key: JsonField | string): Set<JsonField | string> {
    if (seen.has(key)) throw at(this.scanner.repeatedKey(), typeof key === "string" ? 0 : key.number);
    return seen.add(key);
  }

  private field(field: JsonField, message: Message): void {
    const next = this.scanner.peek();
    try {
      if (next === OPEN_ARRAY && field.cardinality === "list") {
        message[field.key] = this.list(field);
      } else if (next === OPEN_OBJECT && field.cardinality === "map") {
        this.map(field, message[field.key] as Map<unknown, unknown>);
      } else if (next !== NULL_START && field.cardinality === "singular") {
        const value = this.value(field);
        if (value !== undefined) store(field, message, value);
      } else {
        const json = this.plain();
        if (!isUnset(field, json)) this.reader.fill(field, json, message);
      }
    } catch (error) {
      throw at(error, field.number);
    }
  }

  private list(field: JsonField): unknown[] {
    const { scanner, elements } = this;
    const start = this.elementCount;
    let index = 0;
    try {
      for (let more = scanner.open(CLOSE_ARRAY); more; index++) {
        const value = this.value(field);
        if (value !== undefined) elements[this.elementCount++] = value;
        more = scanner.more(CLOSE_ARRAY);
      }
    } catch (error) {
      throw atKey(error, index);
    }
    const list = elements.slice(start, this.elementCount);
    this.elementCount = start;
    return list;
  }

  private map(field: JsonField, map: Map<unknown, unknown>): void {
    const { scanner } = this;
    for (let more = scanner.open(CLOSE_OBJECT); more; more = scanner.more(CLOSE_OBJECT)) {
      const key = readMapKey(field.keySlot as Slot, scanner.key());
      try {
        if (map.has(key)) throw scanner.repeatedKey();
        const value = this.value(field);
        if (value !== undefined) map.set(key, value);
      } catch (error) {
        throw atKey(error, key);
      }
    }
  }

  private value(field: JsonField): unknown {
    const { kind } = field;
    if (kind === "message") return this.message(planIn(field));
    // The most common kinds go straight to their check.
    if (kind === "string") {
      return this.scanner.takeShortString() ?? readScalar(field.slot, this.scanner.takeAnyString() ?? this.plain());
    }
    if (kind === "int32" || kind === "uint32" || kind === "double") {
      return readScalar(field.slot, this.plain());
    }
    const integer = kind === "int64" || kind === "uint64" ? this.scanner.takeInteger(field.slot) : undefined;
    return integer ?? this.reader.value(field, this.plain());
  }

  /** Parses a plain value. A message in a list or a map takes two levels of JSON, so this limit is only a bound. */
  private plain(): unknown {
    return this.scanner.value(2 * this.reader.depthLeft + 2, this.reader.budget);
  }
}

function opens(code: number): boolean {
  return code === OPEN_OBJECT || code === OPEN_ARRAY;
}
