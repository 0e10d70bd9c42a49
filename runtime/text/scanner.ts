// The tokens of https://protobuf.dev/reference/protobuf/textformat-spec/
import { startOf } from "../reflect/source.js";
import { type Fault, fault } from "../wire/fault.js";

const BLANKS = /[ \t-\r]+|#[^\n]*/y;
const IDENTIFIER = /[a-zA-Z_]\w*/y;
/** Wider than a number, so that `1x` and `1.2.3` fail as a whole. */
const NUMBER = /0[xX]\w*|\.?\d[\d.]*(?:[eE][+-]?)?[\w.]*/y;
const URL_CHARACTERS = /[\w.~!$&()*+,;=%/-]+/y;

/** Reads the tokens of the text format, skipping blanks and comments. */
export class Scanner {
  readonly text: string;
  pos = 0;
  /** Where the token starts that was last looked at, which is the place that an error names. */
  start = 0;

  constructor(text: string) {
    this.text = text;
    this.pos = this.start = startOf(text);
  }

  /** The first character of the next token; empty at the end. */
  peek(): string {
    for (let code = this.text.charCodeAt(this.pos); code <= 35 && this.skip(BLANKS); ) {
      code = this.text.charCodeAt(this.pos);
    }
    this.start = this.pos;
    return this.text.charAt(this.pos);
  }

  take(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.pos += mark.length;
    return true;
  }

  expect(mark: string): void {
    if (!this.take(mark)) throw this.expected(`"${mark}"`);
  }

  identifier(): string | undefined {
    this.peek();
    return this.match(IDENTIFIER);
  }

  /** Takes a number token, which has no sign and may still be malformed. */
  number(): string | undefined {
    this.peek();
    return this.match(NUMBER);
  }

  /** Takes the mark that opens a message, and returns the one that closes it. */
  open(): string {
    if (this.take("<")) return ">";
    this.expect("{");
    return "}";
  }

  /** Reads each field's name, with its brackets if it has some, and leaves the rest of the field to `read`. */
  fields(close: string, read: (name: string) => void): void {
    while (!this.take(close)) {
      const name = this.take("[") ? `[${this.bracketed()}]` : (this.identifier() ?? this.number());
      if (name === undefined) throw this.expected(close ? `the name of a field, or "${close}"` : "the name of a field");
      read(name);
      if (!this.take(",")) this.take(";");
    }
  }

  /** One value, or a list of them in brackets. */
  values(read: () => void): void {
    if (!this.take("[")) read();
    else if (!this.take("]")) {
      do read();
      while (this.take(","));
      this.expect("]");
    }
  }

  /** The name of an extension or a type URL, after its opening bracket. It may be broken by blanks and comments. */
  private bracketed(): string {
    const { start } = this;
    let name = "";
    while (name === "" || !this.take("]")) {
      this.peek();
      const piece = this.match(URL_CHARACTERS);
      if (piece === undefined) throw this.expected(name === "" ? "a name" : '"]"');
      name += piece;
    }
    this.start = start;
    return name;
  }

  /** A syntax error. It does not quote the token, which may be part of a redacted value. */
  expected(what: string): Fault {
    return fault(0, `expected ${what}${this.pos < this.text.length ? "" : ", but the text ends"}`, {
      code: "malformed",
    });
  }

  /** Takes what a sticky pattern matches right here. */
  match(pattern: RegExp): string | undefined {
    const { pos } = this;
    return this.skip(pattern) ? this.text.slice(pos, this.pos) : undefined;
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.pos;
    if (!pattern.test(this.text)) return false;
    this.pos = pattern.lastIndex;
    return true;
  }
}

/** Whether the text format can write this type URL in brackets. */
export function isTextUrl(url: string): boolean {
  return /^[\w.~!$&()*+,;=%/-]+$/.test(url) && url.lastIndexOf("/") > 0 && !/%(?![\da-f]{2})/i.test(url);
}
