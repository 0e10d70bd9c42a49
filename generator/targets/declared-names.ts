// Finds where a `.d.ts` declares each name. It reads tokens, not lines, since Prettier or a `transform` may have run.

/** A name in a declaration file. Lines and columns count from 0. */
export interface DeclaredName {
  /** The top-level declaration that it is, or is in. */
  readonly owner: string;
  /** The key within the owner; `undefined` for the owner's own name. */
  readonly key: string | undefined;
  /** For the `case` and `value` keys of a oneof's alternative: that case. */
  readonly case: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\.)*`|[\p{ID_Continue}$]+|[{}():]/gu;
const KEYWORDS = new Set(["interface", "type", "const", "let", "var", "function", "class", "enum", "namespace"]);
const BEFORE_COLON = /\s*\??\s*[:(<]/y;
const CASE_VALUE = /\s*:\s*["']([^"']*)/y;

/** The names of top-level declarations, of their keys, and of the keys one level further in, in the file's order. */
export function declaredNames(text: string): DeclaredName[] {
  const found: DeclaredName[] = [];
  const positionOf = positionsIn(text);
  const follows = (pattern: RegExp, offset: number): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  };
  let [braces, parentheses, previous, owner] = [0, 0, "", ""];
  let key: string | undefined;
  let alternative: string | undefined;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token[0] === "/") continue;
    const end = index + token.length;
    if (token === "{" || token === "}") braces += token === "{" ? 1 : -1;
    else if (token === "(" || token === ")") parentheses += token === "(" ? 1 : -1;
    else if (parentheses === 0 && token !== ":") {
      const isName = braces === 0 ? KEYWORDS.has(previous) : previous !== ":" && follows(BEFORE_COLON, end) !== null;
      if (isName) {
        if (braces === 0) [owner, key, alternative] = [token, undefined, undefined];
        else if (braces === 1) [key, alternative] = [token.replace(/^["']|["']$/g, ""), undefined];
        else if (token === "case") alternative = follows(CASE_VALUE, end)?.[1];
        found.push({ owner, key, case: alternative, ...positionOf(index), length: token.length });
      }
      // A declaration may be called `type`, and then is no keyword.
      previous = isName ? "" : token;
      continue;
    }
    previous = token;
  }
  return found;
}

/** Turns offsets, which must come in rising order, into lines and columns. */
function positionsIn(text: string): (offset: number) => { line: number; column: number } {
  let line = 0;
  let lineStart = 0;
  return (offset) => {
    for (let end = text.indexOf("\n", lineStart); end >= 0 && end < offset; end = text.indexOf("\n", lineStart)) {
      lineStart = end + 1;
      line++;
    }
    return { line, column: offset - lineStart };
  };
}
