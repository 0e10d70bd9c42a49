// What people put into a JSON file that is not JSON.

const HINTS: readonly [start: RegExp, hint: (found: string) => string][] = [
  [/^[+-]?(NaN|Infinity)\b/, (found) => `JSON has no bare ${found}: write "${found}", in quotes`],
  [/^(```|~~~)/, () => "This is a Markdown fence: remove it, and the one at the other end"],
  [/^\/[/*]/, () => "This is a comment, which JSON does not allow: remove it"],
  [/^#/, () => "This is a comment, which JSON does not allow: remove it, or pass --format text for the text format"],
];

/** The likely cause of a syntax error at `offset` in the text of one message. */
export function jsonSyntaxHint(text: string, offset: number): string | undefined {
  // The parser takes a minus for the start of a number, and stops after it.
  const rest = text.slice(text[offset - 1] === "-" ? offset - 1 : offset);
  for (const [start, hint] of HINTS) {
    const found = start.exec(rest)?.[0];
    if (found !== undefined) return hint(found);
  }
  return offset === 0 ? "For the text format, pass --format text" : undefined;
}
