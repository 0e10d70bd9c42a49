// What a file's text gives away without parsing. Fetching its syntax tree takes as long as tsc needs to check it.
import { readFileSync } from "node:fs";
import { DERIVED_MARK, readHeader } from "../../../generator/emit/header.js";
import { isTsProtoOutput } from "../../../generator/output/ts-proto-mark.js";
import { findImports, type Specifier } from "../../../support/imports.js";
import { isStandardLibrary } from "./standard-library.js";

export interface Skim {
  readonly declaresMessage: boolean;
  /** It may declare a message or a codec, also one of ts-proto, or its text cannot be trusted to tell. */
  readonly mayDeclareMessage: boolean;
  /** What it declares may be seen without an import, even if it is a module. */
  readonly augments: boolean;
  /** A comment before its first statement says that strictproto or ts-proto wrote it. */
  readonly isGenerated: boolean;
  /** It names a type in which rpcs return their replies, or a service, from which such rpcs can be derived. */
  readonly namesStream: boolean;
  readonly hasAllowComment: boolean;
  /** The keys that its messages reserve. */
  readonly reservedKeys: readonly string[];
  /** All that looks like an import, also in a comment or a string. */
  readonly imports: readonly Specifier[];
  /** The modules that it names in `export … from`. */
  readonly reexports: readonly string[];
}

const DECLARES_MESSAGE =
  /readonly\s*["']?\$brand["']?\s*\?\s*:\s*["']|\/\*\*(?:(?!\*\/)[\s\S])*?(?<=[\s*])@proto(?![\w-])/;
/** U+FFFD stands for bytes that are not UTF-8, after which our positions and the compiler's may differ. */
const MAY_DECLARE_MESSAGE = /\$brand\W?\s*\?|@proto(?![\w-])|\$codec|fromPartial|\uFFFD/;
/** JSX uses its types without an import. A NUL means UTF-16, in which none of these words would be recognised. */
const AUGMENTS = /\bdeclare\s+(?:global|module)\b|\bglobal\s*\{|\bas\s+namespace\b|\b(?:namespace|as)\s+JSX\b(?!\.)|\0/;
const RESERVED_KEY = /(?<![\w$])([\w$]+)["']?\s*\?\s*:\s*never\b/g;
const REEXPORT = /\bexport\s*(?:type\s*)?(?:\*(?:\s*as\s+[\w$]+)?|\{[^{}]*\})\s*from\s*["']([^"']+)/g;

export function skim(path: string): Skim {
  const text = read(path);
  const mayDeclareMessage = MAY_DECLARE_MESSAGE.test(text);
  const declaresMessage = mayDeclareMessage && DECLARES_MESSAGE.test(text);
  return {
    declaresMessage,
    mayDeclareMessage,
    augments: AUGMENTS.test(text),
    isGenerated: isGenerated(text),
    namesStream: /\b(?:AsyncIterable|Observable|ServiceDescriptor)\b|responseStream/.test(text),
    hasAllowComment: text.includes("strictproto-allow"),
    reservedKeys: declaresMessage && text.includes("never") ? firstGroups(text, RESERVED_KEY) : [],
    imports: findImports(text),
    reexports: firstGroups(text, REEXPORT),
  };
}

/** Whether two versions of a file have the same place in the graph of imports. */
export function isSameOutline(a: Skim, b: Skim): boolean {
  const outline = ({ imports, mayDeclareMessage, augments, isGenerated }: Skim): string =>
    JSON.stringify([imports.map(({ keyword, text }) => [keyword, text]), mayDeclareMessage, augments, isGenerated]);
  return outline(a) === outline(b);
}

function isGenerated(text: string): boolean {
  const head = leadingComments(text);
  return head.includes(DERIVED_MARK) || readHeader(head) !== undefined || isTsProtoOutput(text);
}

/** The text before the first statement. */
function leadingComments(text: string): string {
  const trivia = /\s+|\/\/.*|\/\*[\s\S]*?\*\/|^#!.*/y;
  let end = 0;
  while (trivia.test(text)) end = trivia.lastIndex;
  return text.slice(0, end);
}

function firstGroups(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), ([, group = ""]) => group);
}

function read(path: string): string {
  if (path.endsWith(".json") || isStandardLibrary(path)) return "";
  try {
    return readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  } catch {
    // This makes the compiler be asked for the file, and that failure is reported.
    return "\uFFFD";
  }
}
