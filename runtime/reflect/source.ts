// What the readers of JSON and of the text format do alike with their input.
import type { ErrorPosition } from "../wire/errors.js";
import { fault, invalidValue } from "../wire/fault.js";

const BYTE_ORDER_MARK = 0xfeff;

/** Throws for input that is no string, or that was read in the wrong encoding. */
export function checkSource(input: unknown): string {
  if (typeof input !== "string") throw invalidValue(0, input ?? null, "a string");
  const start = input.charCodeAt(0);
  // Read as UTF-8 or Latin-1, UTF-16 has a NUL beside its first character.
  if ((start === 0 || start > 127 || input.charCodeAt(1) === 0) && input.slice(0, 4).includes("\0")) {
    const details = { code: "malformed", position: { offset: 0, line: 1, column: 1 } } as const;
    throw fault(0, "the text looks like UTF-16 that was read as another encoding: save it as UTF-8", details);
  }
  return input;
}

/** The offset after the byte-order mark that some editors put first, or else 0. */
export function startOf(text: string): number {
  return text.length > 0 && text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
}

/** A byte-order mark counts in the offset, but not in the column, since editors do not show it. */
export function positionIn(text: string, offset: number): ErrorPosition {
  let line = 1;
  let lineStart = startOf(text);
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return { offset, line, column: offset - lineStart + 1 };
}
