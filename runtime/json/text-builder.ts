import { isWellFormed } from "../wire/platform.js";
import { AsciiOutput } from "./ascii.js";
import type { Builder } from "./builder.js";
import type { Key } from "./plan.js";

const QUOTE = 0x22;
const MINUS = 0x2d;
const BACKSLASH = 0x5c;

/** Up to this many characters, a loop here beats the fixed cost of a call into the platform. It fits in `room`. */
const SHORT = 96;

/** Matches a quote, a backslash, a control character or a surrogate. */
const NEEDS_CARE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

/** Writes as it is told, so it has no use for finished values. Announcing an item makes room for it. */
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

  /** Most doubles have few decimals. Up to fifteen digits that give the number back are its shortest form. */
  double(value: number): null {
    const size = Math.abs(value);
    const millionths = Math.round(size * 1e6);
    if (size >= 1e9 || millionths / 1e6 !== size) {
      this.short(`${value}`);
      return null;
    }
    if (value < 0 || Object.is(value, -0)) this.byte(MINUS);
    const whole = Math.floor(size);
    this.unsigned(whole);
    if (whole === size) return null;
    this.byte(0x2e);
    this.digits(millionths - whole * 1e6, 6);
    while (this.bytes[this.pos - 1] === 0x30) this.pos--;
    return null;
  }

  bigint(value: bigint): null {
    this.byte(QUOTE);
    if (value < 0n) this.byte(MINUS);
    this.unsigned64(value < 0n ? -value : value);
    this.byte(QUOTE);
    return null;
  }

  string(text: string): null | undefined {
    const { bytes, pos } = this;
    const { length } = text;
    if (length > SHORT) return this.longString(text);
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) return this.longString(text);
      bytes[pos + 1 + i] = code;
    }
    bytes[pos] = bytes[pos + length + 1] = QUOTE;
    this.pos = pos + length + 2;
    return null;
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

  key({ codes, name }: Key): void {
    if (codes.length > SHORT) {
      this.entryKey(name);
      return;
    }
    this.element();
    const { bytes, pos } = this;
    for (let i = 0; i < codes.length; i++) bytes[pos + i] = codes[i] as number;
    this.pos = pos + codes.length;
    this.afterKey();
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
    if (!NEEDS_CARE.test(text)) this.append(`"${text}"`);
    else if (isWellFormed(text)) this.append(JSON.stringify(text));
    else return undefined;
    return null;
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
