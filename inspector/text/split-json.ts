import { InputError } from "../../support/errors.js";
import { TextSplitter } from "./splitter.js";

/** With a byte-order mark, which stands between files that were joined with `cat`. */
const BLANKS = " \t\r\n\ufeff";

/** What may come next between messages: at the top, or in an array of them. */
type Expected = "top" | "first" | "element" | "comma";

/** Finds where each value ends: one, JSON Lines, or the elements of an array. The parser checks what is inside. */
export class JsonSplitter extends TextSplitter {
  private readonly opensArrays: boolean;
  private expected: Expected = "top";
  private isInValue = false;
  private depth = 0;
  private isInString = false;
  private isEscaped = false;

  /** `opensArrays` is false for a type whose own JSON may be an array. */
  constructor(opensArrays: boolean) {
    super();
    this.opensArrays = opensArrays;
  }

  *push(text: string): Generator<string> {
    for (let pos = 0; pos < text.length; ) {
      if (!this.isInValue && this.skips(text.charAt(pos))) {
        this.start.advance(text.charAt(pos++));
        continue;
      }
      const end = this.findEnd(text, pos);
      this.hold(text.slice(pos, end));
      this.isInValue = end === undefined;
      if (end === undefined) return;
      yield* this.release(true);
      pos = end;
    }
  }

  *end(): Generator<string> {
    if (this.isInValue) yield* this.release(true);
    if (this.expected !== "top") throw this.invalid('the text ends before the array\'s "]"');
  }

  /** Whether the character lies between values. If not, it starts one. */
  private skips(character: string): boolean {
    if (BLANKS.includes(character)) return true;
    const { expected } = this;
    if (character === "[" && expected === "top" && this.opensArrays) this.expected = "first";
    else if (character === "]" && (expected === "first" || expected === "comma")) this.expected = "top";
    else if (character === "," && expected === "comma") this.expected = "element";
    else {
      if (expected === "comma") throw this.invalid('expected "," or "]"');
      if (",]}".includes(character)) throw this.invalid(`expected a value, not "${character}"`);
      if (expected !== "top") this.expected = "comma";
      return false;
    }
    return true;
  }

  private findEnd(text: string, start: number): number | undefined {
    for (let pos = start; pos < text.length; pos++) {
      const character = text.charAt(pos);
      if (this.isInString) {
        // No string spans lines, so a missing quote fails on its own line.
        if (character === "\n") return pos + 1;
        this.isInString = this.isEscaped || character !== '"';
        this.isEscaped = !this.isEscaped && character === "\\";
        if (!this.isInString && this.depth === 0) return pos + 1;
      } else if (this.depth === 0 && (BLANKS.includes(character) || ",]}".includes(character))) return pos;
      else if (character === '"') this.isInString = true;
      else if (character === "{" || character === "[") this.depth++;
      else if ((character === "}" || character === "]") && --this.depth === 0) return pos + 1;
    }
    return undefined;
  }

  private invalid(reason: string): InputError {
    return new InputError(`invalid JSON at ${this.start}: ${reason}`);
  }
}
