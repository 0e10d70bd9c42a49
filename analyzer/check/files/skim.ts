// What a file's text gives away. Its syntax tree costs as much to fetch as tsc needs to check it.
import { readFileSync } from "node:fs";
import { DERIVED_MARK, readHeader } from "../../../generator/emit/header.js";
import { isTsProtoOutput } from "../../../generator/output/ts-proto-mark.js";
import { isStandardLibrary } from "./standard-library.js";

export interface Skim {
  readonly declaresMessage: boolean;
  /** It may declare a message or a codec, ts-proto's too, or its text cannot be trusted to tell. */
  readonly mayDeclareMessage: boolean;
  /** What it declares may be seen without an import, even if it is a module. */
  readonly augments: boolean;
  readonly isGenerated: boolean;
  readonly hasAllowComment: boolean;
  /** All that looks like an import, also in a comment or a string. */
  readonly imports: readonly Specifier[];
}

export interface Specifier {
  readonly text: string;
  readonly position: number;
  /** `from`, `import` or `require`, which may resolve differently. */
  readonly keyword: string;
}

const DECLARES_MESSAGE =
  /readonly\s*["']?\$brand["']?\s*\?\s*:\s*["']|\/\*\*(?:(?!\*\/)[\s\S])*?(?<=[\s*])@proto(?![\w-])/;
/** The last stands for bytes that are not UTF-8, after which our positions and the compiler's may differ. */
const SOURCE = /\$brand\W?\s*\?|@proto(?![\w-])|\$codec|fromPartial|\uFFFD/;
/** JSX imports its types unasked. The last stands for UTF-16, in which no word is recognised. */
const AUGMENTS = /\bdeclare\s+(?:global|module)\b|\bglobal\s*\{|\bas\s+namespace\b|\b(?:namespace|as)\s+JSX\b(?!\.)|\0/;
const IMPORT =
  /\b(from(?!\s*\()|import(?:\.\w+)?|require)(?:[\s(]|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(["'`])(.+?)\2/g;

export function skim(path: string): Skim {
  const text = read(path);
  const mayDeclareMessage = SOURCE.test(text);
  return {
    declaresMessage: mayDeclareMessage && DECLARES_MESSAGE.test(text),
    mayDeclareMessage,
    augments: AUGMENTS.test(text),
    isGenerated: text.startsWith(DERIVED_MARK) || readHeader(text) !== undefined || isTsProtoOutput(text),
    hasAllowComment: text.includes("strictproto-allow"),
    imports: specifiersIn(text),
  };
}

function specifiersIn(text: string): Specifier[] {
  const found: Specifier[] = [];
  for (let match = IMPORT.exec(text); match; match = IMPORT.exec(text)) {
    const [, keyword = "", , specifier = ""] = match;
    found.push({ text: specifier, position: IMPORT.lastIndex - 1 - specifier.length, keyword });
    // A false match may have swallowed a true one.
    IMPORT.lastIndex = match.index + 1;
  }
  return found;
}

function read(path: string): string {
  if (path.endsWith(".json") || isStandardLibrary(path)) return "";
  try {
    return readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  } catch {
    // The compiler is asked for it then, and that failure is reported.
    return "\uFFFD";
  }
}
