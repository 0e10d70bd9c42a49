// String literals, which stand for both `string` and `bytes`.

import { fault } from "../wire/fault.js";
import { decodeUtf8, encodeUtf8 } from "../wire/host/index.js";
import { isWellFormed } from "../wire/platform.js";
import type { Scanner } from "./scanner.js";

const IN_DOUBLE_QUOTES = /[^"\\\n\0]+/y;
const IN_SINGLE_QUOTES = /[^'\\\n\0]+/y;
const ESCAPE = /\\(?:[abfnrtv?\\'"]|[0-7]{1,3}|[xX][\da-fA-F]{1,2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;

/** The letters of the escapes for the bytes 7 to 13. */
const CONTROLS = "abtnvfr";

/** Text, and bytes above 127 that were written as escapes. */
type Piece = string | number;

export function startsString(scanner: Scanner): boolean {
  const next = scanner.peek();
  return next === '"' || next === "'";
}

export function readString(scanner: Scanner): string {
  const pieces = readPieces(scanner);
  if (pieces.every((piece) => typeof piece === "string")) return pieces.join("");
  const bytes = toBytes(pieces);
  const text = decodeUtf8(bytes, 0, bytes.length);
  if (text === undefined) throw fault(0, "the string is not valid UTF-8", { code: "utf8" });
  return text;
}

export function readBytes(scanner: Scanner): Uint8Array {
  return toBytes(readPieces(scanner));
}

export function quoteString(text: string): string {
  return `"${text.replace(/[^ !#-&(-[\]-~\x80-\uffff]/g, (character) => escapeByte(character.charCodeAt(0)))}"`;
}

export function quoteBytes(bytes: Uint8Array): string {
  return `"${Array.from(bytes, escapeByte).join("")}"`;
}

function escapeByte(byte: number): string {
  if (byte === 9 || byte === 10 || byte === 13) return `\\${CONTROLS[byte - 7]}`;
  if (byte < 32 || byte > 126) return `\\${byte.toString(8).padStart(3, "0")}`;
  const character = String.fromCharCode(byte);
  return "\"'\\".includes(character) ? `\\${character}` : character;
}

/** Reads one string. Adjacent literals, such as `"a" "b"`, are joined. */
function readPieces(scanner: Scanner): Piece[] {
  if (!startsString(scanner)) throw scanner.expected("a string in quotes");
  const { start, text } = scanner;
  const pieces: Piece[] = [];
  do {
    const quote = text[scanner.pos++];
    while (text[scanner.pos] !== quote)
      pieces.push(readPiece(scanner, quote === '"' ? IN_DOUBLE_QUOTES : IN_SINGLE_QUOTES));
    scanner.pos++;
  } while (startsString(scanner));
  scanner.start = start;
  return pieces;
}

function readPiece(scanner: Scanner, unescaped: RegExp): Piece {
  scanner.start = scanner.pos;
  const run = scanner.match(unescaped);
  if (run !== undefined && !isWellFormed(run)) throw fault(0, "the string has a lone surrogate", { code: "utf8" });
  if (run !== undefined) return run;
  const sequence = scanner.match(ESCAPE);
  if (sequence === undefined)
    throw scanner.expected(scanner.text[scanner.pos] === "\\" ? "a valid escape" : "a closing quote");
  const letter = sequence.charAt(1);
  if (letter === "u" || letter === "U") {
    const point = Number.parseInt(sequence.slice(2), 16);
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
      throw fault(0, "the escape is no Unicode character", { code: "utf8" });
    return String.fromCodePoint(point);
  }
  if (CONTROLS.includes(letter)) return String.fromCharCode(7 + CONTROLS.indexOf(letter));
  if ("?\\'\"".includes(letter)) return letter;
  const byte = letter > "9" ? Number.parseInt(sequence.slice(2), 16) : Number.parseInt(sequence.slice(1), 8);
  if (byte > 255) throw fault(0, "the escape is larger than a byte", { code: "malformed" });
  return byte < 128 ? String.fromCharCode(byte) : byte;
}

function toBytes(pieces: readonly Piece[]): Uint8Array {
  const room = pieces.reduce((sum: number, piece) => sum + (typeof piece === "string" ? piece.length * 3 : 1), 0);
  const bytes = new Uint8Array(room);
  let length = 0;
  for (const piece of pieces) {
    if (typeof piece === "string") length += encodeUtf8(bytes, length, piece);
    else bytes[length++] = piece;
  }
  return bytes.slice(0, length);
}
