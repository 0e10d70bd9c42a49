import { isWellFormed } from "../wire/platform.js";
import { AsciiOutput, SHORT } from "./ascii.js";
import type { Builder } from "./builder.js";
import type { Key } from "./plan.js";

const QUOTE = 0x22;
const MINUS = 0x2d;

const PRINTABLE = "[ -\\ud7ff\\ue000-\\uffff]";
/** Matches up to a control character or a surrogate. Taking eight characters at a step halves the time. */
const PRINTABLE_RUN = /* @__PURE__ */ (() => new RegExp(`(?:${PRINTABLE.repeat(8)})*${PRINTABLE}*`, "y"))();

/** Writes the text of `toJsonString` as the calls arrive, so its methods return no values and `put` does nothing. */
export class TextBuilder extends AsciiOutput implements Builder<null> {
  /** Whether the current object or array is still empty. */
  protected isEmpty = true;

  literal(value: boolean | null): null {
    this.short(value ? "true" : value === null ? "null" : "false");
    return null;
  }

  integer(value: number): null {
    if (value < 0) this.byte(MINUS);
    this.unsigned(Math.abs(value));
    return null;
  }

  /**
   * Most doubles have at most six decimals. Those are printed from integers, which is faster and gives the same text.
   */
  double(value: number): null {
    const size = Math.abs(value);
    const millionths = Math.round(size * 1e6);
    if (size >= 1e9 || millionths / 1e6 !== size) {
      this.short(`${value}`);
      return null;
    }
    if (value < 0 || Object.is(value, -0)) this.byte(MINUS);
    const whole = Math.floor(size);
    this.unsigned(whole | 0);
    if (whole !== size) this.millionths((millionths - whole * 1e6) | 0);
    return null;
  }

  bigint(value: bigint, signed: boolean): null {
    this.byte(QUOTE);
    this.integer64(value, signed);
    this.byte(QUOTE);
    return null;
  }

  string(text: string): null | undefined {
    return text.length <= SHORT && this.quoted(text) ? null : this.longString(text);
  }

  plain(text: string): null {
    this.byte(QUOTE);
    if (text.length > SHORT) this.append(text);
    else this.short(text);
    this.byte(QUOTE);
    return null;
  }

  openObject(): null {
    return this.open(0x7b);
  }

  key({ codes, words, name }: Key): void {
    if (codes.length > SHORT) {
      this.entryKey(name);
    } else {
      this.element();
      this.words(words, codes.length);
      this.afterKey();
    }
  }

  entryKey(text: string): boolean {
    this.element();
    if (this.string(text) === undefined) return false;
    this.byte(0x3a);
    this.afterKey();
    return true;
  }

  put(): void {}

  closeObject(): void {
    this.close(0x7d);
  }

  openArray(): null {
    return this.open(0x5b);
  }

  smallIntegers(_: null, list: readonly unknown[]): number {
    const count = this.commaSeparated(list);
    this.isEmpty = count === 0;
    return count;
  }

  element(): void {
    this.room();
    if (!this.isEmpty) this.byte(0x2c);
    this.isEmpty = false;
  }

  putElement(): void {}

  closeArray(): void {
    this.close(0x5d);
  }

  protected afterKey(): void {
    this.room();
  }

  protected open(mark: number): null {
    this.byte(mark);
    this.isEmpty = true;
    return null;
  }

  protected close(mark: number): void {
    this.room();
    this.byte(mark);
    this.isEmpty = false;
  }

  private longString(text: string): null | undefined {
    if (isPlain(text)) this.append(`"${text}"`);
    else if (!isWellFormed(text)) return undefined;
    else if (text.length <= SHORT || !this.quoted(text)) this.append(JSON.stringify(text));
    return null;
  }
}

/** Whether the text is well formed and needs no escapes. */
function isPlain(text: string): boolean {
  if (text.includes('"') || text.includes("\\")) return false;
  for (let from = 0; ; from = PRINTABLE_RUN.lastIndex + 2) {
    PRINTABLE_RUN.lastIndex = from;
    PRINTABLE_RUN.test(text);
    if (PRINTABLE_RUN.lastIndex === text.length) return true;
    if ((text.codePointAt(PRINTABLE_RUN.lastIndex) as number) <= 0xffff) return false;
  }
}

/** Lays text out as `JSON.stringify` does. */
export class PrettyBuilder extends TextBuilder {
  private readonly step: number;
  private indent = 0;

  constructor(spaces: number) {
    super();
    this.step = Math.min(Math.floor(spaces), 10);
  }

  override smallIntegers(): number {
    return 0;
  }

  override element(): void {
    super.element();
    this.newLine();
  }

  protected override afterKey(): void {
    super.afterKey();
    this.byte(0x20);
  }

  protected override open(mark: number): null {
    this.indent += this.step;
    return super.open(mark);
  }

  protected override close(mark: number): void {
    this.indent -= this.step;
    if (!this.isEmpty) this.newLine();
    super.close(mark);
  }

  private newLine(): void {
    for (let i = 0; i <= this.indent; i++) {
      this.room();
      this.byte(i === 0 ? 0x0a : 0x20);
    }
  }
}
