// Ways to save a schema that protoc refuses with a puzzling error, or misreads without one.
import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { displayPath } from "../../support/paths.js";

/** Comments, strings, and the two options whose strings become part of the generated code. */
const TOKENS = /\/\/[^\n]*|\/\*[\s\S]*?\*\/|(\b(?:default|json_name)\s*=\s*)?(["'])(?:\\.|(?!\2)[^\\\n])*\2/g;
const CODE_AFTER_CR = /\r[^\n]*[;{}]/;

/** Where the schema with this name or path lies, if it is a file. */
export function findSchema(name: string, roots: readonly string[]): string | undefined {
  return roots.map((root) => resolve(root, name)).find((path) => existsSync(path) && statSync(path).isFile());
}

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
