// Ways to save a schema that protoc refuses with a puzzling error, or misreads without one.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { displayPath } from "../../support/paths.js";

/** Comments, strings, and the two options whose strings become part of the generated code. */
const TOKENS = /\/\/[^\n]*|\/\*[\s\S]*?\*\/|(\b(?:default|json_name)\s*=\s*)?(["'])(?:\\.|(?!\2)[^\\\n])*\2/g;
const CODE_AFTER_CR = /\r[^\n]*[;{}]/;

/** What comes along when a schema is copied from a web page, a chat or a word processor. */
const STRAY_CHARACTERS: readonly [pattern: RegExp, name: string, remedy: string][] = [
  [/[\u00a0\u2007\u202f]/, "a no-break space", "Replace it with a plain space."],
  [/\p{Z}/u, "a special space", "Replace it with a plain space."],
  [/\p{Cf}/u, "an invisible character", "Delete it."],
  [/[\u2018-\u201f]/, "a curly quote", 'Replace it with a straight one (").'],
];

/** Says what is wrong with the file's encoding or line ends, and how to mend it. */
export function encodingProblem(path: string): string | undefined {
  const bytes = readIfAllowed(path);
  if (isUtf16(bytes)) return `${displayPath(path)}: this file is UTF-16, which protoc cannot read. Save it as UTF-8.`;
  const text = bytes.toString("latin1");
  if (isUtf8(bytes) && !CODE_AFTER_CR.test(text)) return undefined;
  for (const { 0: token, 1: option, index } of text.matchAll(TOKENS)) {
    const place = (): string => `${displayPath(path)}:${text.slice(0, index).split(/\r*\n|\r/).length}`;
    if (token.startsWith("//") && CODE_AFTER_CR.test(token)) {
      return `${place()}: this line ends in CR alone, so protoc takes what follows for part of the comment. Save the file with LF or CRLF.`;
    }
    if (option !== undefined && !isUtf8(Buffer.from(token, "latin1"))) {
      return `${place()}: this string is not UTF-8. Save the file as UTF-8.`;
    }
  }
  return undefined;
}

/** Names the first character outside comments and strings that is not ASCII. protoc only gives its bytes' numbers. */
export function strayCharacter(path: string): string | undefined {
  const bytes = readIfAllowed(path);
  const text = new TextDecoder(isUtf8(bytes) ? "utf-8" : "windows-1252").decode(bytes);
  const code = text.replace(TOKENS, (token) => token.replace(/[^\n]/g, " "));
  const found = /\P{ASCII}/u.exec(code);
  if (found === null) return undefined;
  const lines = code.slice(0, found.index).split("\n");
  const place = `${displayPath(path)}:${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
  const number = `U+${(found[0].codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  const [, name, remedy] = STRAY_CHARACTERS.find(([pattern]) => pattern.test(found[0])) ?? [];
  return `${place}: ${name ?? `"${found[0]}"`} (${number}) is allowed only in comments and strings. ${remedy ?? "Use ASCII here."}`;
}

/** protoc reports a file that cannot be read. */
function readIfAllowed(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.alloc(0);
  }
}

function isUtf16([first, second]: Uint8Array): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff) || (first === 0) !== (second === 0);
}
