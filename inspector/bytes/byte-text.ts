// Bytes that are written as hex or base64, in the forms that logs, debuggers and browsers print.
import { InputError } from "../../support/errors.js";
import { Position } from "../text/position.js";

/** Takes one character at a time, and "" for the end. Returns what is wrong with it, if anything. */
type CharacterReader = (character: string, bytes: number[]) => string | undefined;

export type TextForm = "hex" | "base64";

/**
 * The bytes before a bad character come out before the error does. With `isOneMessage`, base64 must not go on after
 * its padding. `position` is where the text starts.
 */
export async function* readByteText(
  form: TextForm,
  texts: AsyncIterable<string> | Iterable<string>,
  isOneMessage = false,
  position = new Position(),
): AsyncGenerator<Buffer> {
  const take = form === "hex" ? hexReader() : base64Reader(isOneMessage);
  function* convert(characters: Iterable<string>): Generator<Buffer> {
    const bytes: number[] = [];
    let problem: string | undefined;
    for (const character of characters) {
      problem = take(character, bytes);
      if (problem !== undefined) break;
      position.advance(character);
    }
    yield Buffer.from(bytes);
    if (problem !== undefined) throw new InputError(`invalid ${form} at ${position}: ${problem}`);
  }
  for await (const text of texts) yield* convert(text);
  yield* convert([""]);
}

/** The form that input which was given as binary seems to be in, if its start is all hex or all base64. */
export function guessTextForm(start: Buffer): TextForm | undefined {
  const utf16 = start[0] === 0xff && start[1] === 0xfe;
  const text = start.toString(utf16 ? "utf16le" : "utf8", 0, 4096).replace(/^\ufeff/, "");
  // A real message often starts with a line break, which is the tag of field 1.
  if (/^(?:0x|\\x)?[\da-f]{2}(?:[\da-f\s,:-]|\\?x)*$/i.test(text)) return "hex";
  return /^[\w+/-]{2}[\w+/=\r\n -]*$/.test(text) ? "base64" : undefined;
}

/** Digits come in pairs, and only a line break may split a pair. After `0x`, one digit is a byte too. */
function hexReader(): CharacterReader {
  let half: number | undefined;
  let digits = 0;
  let isPrefixed = false;
  let previous = "";
  let isWrapped = false;
  return (character, bytes) => {
    const digit = Number.parseInt(character, 16);
    const afterBackslash = previous === "\\";
    previous = character;
    if (/x/i.test(character) && (afterBackslash || half === 0)) {
      [half, digits, isPrefixed] = [undefined, 0, true];
      return undefined;
    }
    if (afterBackslash) return 'expected "x" after the backslash';
    if (!Number.isNaN(digit)) {
      if (half !== undefined) bytes.push(half * 16 + digit);
      half = half === undefined ? digit : undefined;
      digits++;
      isWrapped = false;
      return undefined;
    }
    if (!/^[\s,:\\-]?$/.test(character)) return `${JSON.stringify(character)} is not a hex digit`;
    if (character === ":" && digits > 2) return "this looks like the offset in a dump. Use `xxd -p`";
    if (isPrefixed && digits === 0) return 'expected a digit after "x"';
    if (isPrefixed && digits === 1) {
      bytes.push(half ?? 0);
      half = undefined;
    }
    isWrapped ||= /[\r\n]/.test(character);
    if (half !== undefined && !(isWrapped && /\s/.test(character))) return "the number of digits is odd";
    [digits, isPrefixed] = [0, false];
    return undefined;
  };
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const SEXTETS = new Map([...LETTERS].map((letter, value) => [letter, value])).set("-", 62).set("_", 63);

/** Either alphabet. Padding is optional, and in a framed stream more may follow it, as in a gRPC-Web body. */
function base64Reader(isOneMessage: boolean): CharacterReader {
  let bits = 0;
  let bitCount = 0;
  let isPadded = false;
  return (character, bytes) => {
    const sextet = SEXTETS.get(character);
    if (sextet !== undefined) {
      if (isPadded && isOneMessage) return "more follows the padding. For one message on each line, pass --lines";
      bits = ((bits & 63) << 6) | sextet;
      bitCount += 6;
      if (bitCount < 8) return undefined;
      bitCount -= 8;
      bytes.push((bits >> bitCount) & 255);
    } else if (character === "=" || character === "") {
      if (bitCount === 6) return "a character is missing or left over";
      isPadded = true;
      bitCount = 0;
    } else if (!/\s/.test(character)) return `${JSON.stringify(character)} is not in its alphabet`;
    return undefined;
  };
}

/** Writes bytes that come in pieces as one line of hex or base64. `end` finishes the line, and starts the next. */
export class ByteTextWriter {
  private readonly form: TextForm;
  /** Base64 pads anything but whole groups of three. */
  private rest: Uint8Array = new Uint8Array(0);

  constructor(form: TextForm) {
    this.form = form;
  }

  push(piece: Uint8Array): string {
    const bytes = Buffer.concat([this.rest, piece]);
    const end = bytes.length - (this.form === "hex" ? 0 : bytes.length % 3);
    this.rest = bytes.subarray(end);
    return bytes.toString(this.form, 0, end);
  }

  end(): string {
    const last = Buffer.from(this.rest).toString(this.form);
    this.rest = new Uint8Array(0);
    return `${last}\n`;
  }
}
