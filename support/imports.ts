// Finds the imports of a TypeScript or JavaScript module in its text. Parsing would cost many times as much, and
// would find nothing in a file that has a syntax error.

/** The module that an import names. */
export interface Specifier {
  /** Without its quotes. */
  readonly text: string;
  /** The offset of its first character, after the opening quote. */
  readonly position: number;
  /** `from`, `import` or `require`, which may resolve differently. */
  readonly keyword: string;
}

const IMPORT =
  /\b(from(?!\s*\()|import(?:\.\w+)?|require)(?:[\s(]|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(["'`])(.+?)\2/g;

/** Finds every import, and also whatever looks like an import inside a comment or a string. */
export function findImports(code: string): Specifier[] {
  const found: Specifier[] = [];
  for (let match = IMPORT.exec(code); match; match = IMPORT.exec(code)) {
    const [, keyword = "", , text = ""] = match;
    found.push({ text, position: IMPORT.lastIndex - 1 - text.length, keyword });
    // A false match, such as one that starts in a comment, may have run over a real import.
    IMPORT.lastIndex = match.index + 1;
  }
  return found;
}

/** Replaces the specifier of each import with what `rewrite` returns for it. */
export function rewriteImports(code: string, rewrite: (specifier: string) => string): string {
  let result = "";
  let copied = 0;
  for (const { text, position } of findImports(code)) {
    const replacement = rewrite(text);
    if (replacement === text || position < copied) continue;
    result += code.slice(copied, position) + replacement;
    copied = position + text.length;
  }
  return result + code.slice(copied);
}
