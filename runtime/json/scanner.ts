// `JSON.parse` drops repeated keys and rounds large integers in silence, and its errors quote the input, which may be
// redacted. Reading tokens straight into messages is also faster than walking its result.

import type { Slot } from "../reflect/layout.js";
import { tooDeep } from "../reflect/place.js";
import { positionIn, startOf } from "../reflect/source.js";
import { fits } from "../reflect/values.js";
import { type Budget, spend } from "../wire/budget.js";
import { type Fault, fault, positioned } from "../wire/fault.js";
import { exactInteger, plainInteger, RoundedFraction } from "./numbers.js";
import type { Key } from "./plan.js";

const QUOTE = 0x22;
export const OPEN_ARRAY = 0x5b;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_ARRAY = 0x5d;
export const CLOSE_OBJECT = 0x7d;
const SPACE = 0x20;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const FIRST_SURROGATE = 0xd800;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** All but a quote, a backslash and control characters, and then perhaps one escape. */
const STRING_PART = /[ !#-[\]-\uffff]*(?:\\["\\/bfnrt]|\\u[\da-fA-F]{4})?/y;

/** Up to this many characters, a loop here beats the fixed cost of a call into the platform. */
const SHORT_STRING = 64;
/** A slice keeps the whole text alive, which only matters if that is longer than this. */
const SMALL_TEXT = 1024;

/** Reads the tokens and plain values of JSON text. */
export class JsonScanner {
  private readonly text: string;
  pos = 0;

  constructor(text: string) {
    this.text = text;
    this.pos = startOf(text);
  }

  /** The code of the next token's first character; -1 at the end. */
  peek(): number {
    const { text } = this;
    for (; this.pos < text.length; this.pos++) {
      const code = text.charCodeAt(this.pos);
      if (code > SPACE || (code !== SPACE && code !== 10 && code !== 13 && code !== 9)) return code;
    }
    return -1;
  }

  /** Steps into the array or object that `peek` has seen, and returns whether it has items. */
  open(close: number): boolean {
    this.pos++;
    if (this.peek() !== close) return true;
    this.pos++;
    return false;
  }

  /** After an item: whether there is another. */
  more(close: number): boolean {
    const code = this.peek();
    if (code !== COMMA && code !== close) throw this.invalid(`expected "," or "${String.fromCharCode(close)}"`);
    this.pos++;
    return code === COMMA;
  }

  /** Takes the key and its colon if they are next, written without escapes or spaces. */
  takeKey({ codes }: Key): boolean {
    this.peek();
    const { text, pos } = this;
    if (pos + codes.length > text.length) return false;
    for (let i = 0; i < codes.length; i++) if (text.charCodeAt(pos + i) !== codes[i]) return false;
    this.pos = pos + codes.length;
    return true;
  }

  /** Takes a 64-bit integer in quotes if it is next and fits, without making a string of it. */
  takeInteger(slot: Slot): bigint | undefined {
    if (this.peek() !== QUOTE) return undefined;
    const start = this.pos + 1;
    const end = this.text.indexOf('"', start);
    const value = plainInteger(this.text, start, end);
    if (!fits(slot, value)) return undefined;
    this.pos = end + 1;
    return value;
  }

  /** Takes a string if one is next that is short and has no escape or surrogate, and so needs no other check. */
  takeShortString(): string | undefined {
    if (this.peek() !== QUOTE) return undefined;
    const { text } = this;
    const start = this.pos + 1;
    const limit = Math.min(text.length, start + SHORT_STRING);
    for (let end = start; end < limit; end++) {
      const code = text.charCodeAt(end);
      if (code === QUOTE) {
        this.pos = end + 1;
        const slice = text.slice(start, end);
        // V8 copies up to twelve characters by itself. Joining a longer slice to something makes it copy that too.
        return end - start < 13 || text.length <= SMALL_TEXT ? slice : ` ${slice}`.slice(1);
      }
      if (code === BACKSLASH || code < SPACE || code >= FIRST_SURROGATE) break;
    }
    return undefined;
  }

  /** Takes a string that may still hold a lone surrogate, if a string is next. */
  takeAnyString(): string | undefined {
    return this.peek() === QUOTE ? this.longString() : undefined;
  }

  /** Takes a key and its colon. */
  key(): string {
    if (this.peek() !== QUOTE) throw this.invalid("expected a key in double quotes");
    const key = this.string();
    if (this.peek() !== COLON) throw this.invalid('expected ":"');
    this.pos++;
    return key;
  }

  /**
   * Any value, nested up to `levels` deep. It may have as many arrays and objects as `budget` has left. A number that a
   * double would round to another integer becomes a bigint or a `RoundedFraction`.
   */
  value(levels: number, budget?: Budget): unknown {
    const code = this.peek();
    if (code === QUOTE) return this.string();
    if (code <= ZERO + 9) return this.number();
    // The reader will charge for what it builds from the tree. Charging a copy only stops a huge tree early.
    if (code === OPEN_ARRAY || code === OPEN_OBJECT) return this.tree(code, levels, budget && { ...budget });
    const literal = code === 0x74 ? true : code === 0x66 ? false : null;
    const word = literal ? "true" : literal === null ? "null" : "false";
    if (!this.text.startsWith(word, this.pos)) throw this.invalid("expected a value");
    this.pos += word.length;
    return literal;
  }

  /** Steps over a value that was read before, so it checks little and builds nothing. */
  skipValue(): void {
    let depth = 0;
    do {
      const code = this.peek();
      if (code === OPEN_ARRAY || code === OPEN_OBJECT) depth++;
      else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
      else if (code !== COMMA && code !== COLON) {
        this.value(0);
        continue;
      }
      this.pos++;
    } while (depth > 0);
  }

  end(): void {
    if (this.peek() !== -1) throw this.invalid("expected nothing after the value");
  }

  repeatedKey(): Fault {
    const reason = "a key is given twice";
    const position = positionIn(this.text, this.pos - 1);
    return positioned(fault(0, reason, { code: "duplicate" }), position, (where) => `${reason}, at ${where}`);
  }

  private tree(code: number, levels: number, budget: Budget | undefined): unknown {
    if (levels < 1) throw tooDeep();
    if (budget) spend(budget, 1);
    if (code === OPEN_ARRAY) {
      const array: unknown[] = [];
      for (let more = this.open(CLOSE_ARRAY); more; more = this.more(CLOSE_ARRAY))
        array.push(this.item(levels - 1, budget));
      return array;
    }
    const entries = new Map<string, unknown>();
    for (let more = this.open(CLOSE_OBJECT); more; more = this.more(CLOSE_OBJECT)) {
      const key = this.key();
      if (entries.has(key)) throw this.repeatedKey();
      entries.set(key, this.item(levels - 1, budget));
    }
    return Object.fromEntries(entries);
  }

  private item(levels: number, budget: Budget | undefined): unknown {
    const code = this.peek();
    return code === OPEN_ARRAY || code === OPEN_OBJECT ? this.tree(code, levels, budget) : this.value(levels);
  }

  private string(): string {
    return this.takeShortString() ?? this.longString();
  }

  private longString(): string {
    const { text, pos } = this;
    let end = pos;
    for (let escaped = true; escaped && end >= 0; ) {
      end = text.indexOf('"', end + 1);
      escaped = false;
      for (let before = end - 1; before > pos && text.charCodeAt(before) === BACKSLASH; before--) escaped = !escaped;
    }
    try {
      const string: string = JSON.parse(text.slice(pos, end + 1));
      this.pos = end + 1;
      return string;
    } catch {
      for (this.pos++; this.match(STRING_PART); );
      throw this.invalid(text[this.pos] === "\\" ? "the escape is not valid" : "expected a closing quote");
    }
  }

  /** Up to fifteen digits and a power of ten are both exact in a double, so one division rounds as it should. */
  private number(): number | bigint | RoundedFraction {
    const { text } = this;
    const negative = this.pos < text.length && text.charCodeAt(this.pos) === MINUS;
    const start = negative ? this.pos + 1 : this.pos;
    let end = start;
    let digits = 0;
    let scale = 0;
    let code = -1;
    for (; end < text.length; end++) {
      code = text.charCodeAt(end);
      if (code >= ZERO && code <= ZERO + 9) {
        digits = digits * 10 + code - ZERO;
        scale *= 10;
      } else if (code === POINT && scale === 0 && end > start) scale = 1;
      else break;
    }
    const length = end - start;
    const hasLeadingZero = length > 1 && text.charCodeAt(start) === ZERO && text.charCodeAt(start + 1) !== POINT;
    // A letter may start an exponent.
    if (length === 0 || length > 15 || scale === 1 || hasLeadingZero || (code | 32) === 0x65) return this.longNumber();
    this.pos = end;
    const size = scale === 0 ? digits : digits / scale;
    return negative ? -size : size;
  }

  private longNumber(): number | bigint | RoundedFraction {
    const literal = this.match(NUMBER);
    if (literal === "") throw this.invalid("expected a value");
    const number = Number(literal);
    if (!Number.isInteger(number) || Math.abs(number) > 2 ** 64) return number;
    const exact = exactInteger(literal);
    if (exact === undefined) return new RoundedFraction(literal);
    return Number.isSafeInteger(number) ? number : exact;
  }

  private match(pattern: RegExp): string {
    const { text, pos } = this;
    pattern.lastIndex = pos;
    if (pattern.test(text)) this.pos = pattern.lastIndex;
    return text.slice(pos, this.pos);
  }

  private invalid(reason: string): Fault {
    const end = this.pos < this.text.length ? "" : ", but the text ends";
    const wording = (where: string): string => `invalid JSON at ${where}: ${reason}${end}`;
    return positioned(fault(0, reason, { code: "malformed" }), positionIn(this.text, this.pos), wording);
  }
}
