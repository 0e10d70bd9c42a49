// What the readers of JSON and of the text format do alike with their input.
import { fault, misfit } from "../wire/fault.js";

/** Drops the byte-order mark that some editors put first, and names an encoding that was misread. */
export function sourceText(input: unknown): string {
  if (typeof input !== "string") throw misfit(0, input ?? null, "a string");
  const start = input.charCodeAt(0);
  // Read as UTF-8 or Latin-1, UTF-16 has a NUL beside its first character.
  if ((start === 0 || start > 127 || input.charCodeAt(1) === 0) && input.slice(0, 4).includes("\0")) {
    throw fault(0, "the text looks like UTF-16 that was read as another encoding: save it as UTF-8");
  }
  return start === 0xfeff ? input.slice(1) : input;
}

export function lineAndColumn(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return `line ${line}, column ${offset - lineStart + 1}`;
}
