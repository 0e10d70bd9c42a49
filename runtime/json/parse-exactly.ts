import { tooDeep } from "../reflect/place.js";
import { lineAndColumn } from "../reflect/source.js";
import { type Fault, fault } from "../wire/fault.js";
import { exactInteger } from "./numbers.js";

const BLANKS = /[ \t\r\n]*/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** All but a quote, a backslash and control characters. */
const CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** Whether a number could stand for a 64-bit integer that it does not hold exactly. */
export function isBeyondSafe(number: number): boolean {
  const size = Math.abs(number);
  return size > Number.MAX_SAFE_INTEGER && size <= 2 ** 64;
}

/** Its faults say where, and never quote the text: it may hold what is redacted. */
export function parseExactly(text: string, levels: number): unknown {
  let pos = 0;

  function invalid(reason: string): Fault {
    const end = pos < text.length ? "" : ", but the text ends";
    return fault(0, `invalid JSON at ${lineAndColumn(text, pos)}: ${reason}${end}`);
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = pos;
    if (!pattern.test(text)) return false;
    pos = pattern.lastIndex;
    return true;
  }

  function take(mark: string): boolean {
    skip(BLANKS);
    if (text[pos] !== mark) return false;
    pos++;
    return true;
  }

  /** Starts after the opening quote. */
  function string(): string {
    const start = pos - 1;
    do skip(CHARACTERS);
    while (skip(ESCAPE));
    if (text[pos] !== '"') throw invalid(text[pos] === "\\" ? "the escape is not valid" : "expected a closing quote");
    return JSON.parse(text.slice(start, ++pos));
  }

  function items(close: string, item: () => void): void {
    if (take(close)) return;
    do item();
    while (take(","));
    if (!take(close)) throw invalid(`expected "," or "${close}"`);
  }

  function value(levelsLeft: number): unknown {
    if (levelsLeft < 0) throw tooDeep();
    if (take('"')) return string();
    if (take("[")) {
      const array: unknown[] = [];
      items("]", () => array.push(value(levelsLeft - 1)));
      return array;
    }
    if (take("{")) return object(levelsLeft);
    const start = pos;
    if (!skip(LITERAL)) throw invalid("expected a value");
    const literal = text.slice(start, pos);
    const parsed: unknown = JSON.parse(literal);
    return typeof parsed === "number" && isBeyondSafe(parsed) ? (exactInteger(literal) ?? parsed) : parsed;
  }

  function object(levelsLeft: number): unknown {
    const entries = new Map<string, unknown>();
    items("}", () => {
      if (!take('"')) throw invalid("expected a key in double quotes");
      const start = pos - 1;
      const key = string();
      if (entries.has(key)) {
        pos = start;
        throw invalid("the key is given twice");
      }
      if (!take(":")) throw invalid('expected ":"');
      entries.set(key, value(levelsLeft - 1));
    });
    return Object.fromEntries(entries);
  }

  const json = value(levels);
  skip(BLANKS);
  if (pos < text.length) throw invalid("expected nothing after the value");
  return json;
}
