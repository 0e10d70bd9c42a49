// Text from a schema becomes code only through these functions.
import { isIdentifier } from "../model/names.js";

/** A string literal. Characters that are invisible or reorder the line are escaped. */
export function quote(text: string): string {
  // Nearly all that is quoted is a name, which needs no escape.
  if (/^[\w.]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function propertyKey(name: string): string {
  return isIdentifier(name) ? name : quote(name);
}

export function propertyAccess(object: string, name: string): string {
  return isIdentifier(name) ? `${object}.${name}` : `${object}[${quote(name)}]`;
}

export function docComment(lines: readonly string[], indent: string): string {
  if (lines.length === 1) return `${indent}/** ${inComment(lines[0] as string)} */`;
  let body = "";
  for (const line of lines) body += line === "" ? `${indent} *\n` : `${indent} * ${inComment(line)}\n`;
  return `${indent}/**\n${body}${indent} */`;
}

function inComment(line: string): string {
  return line.includes("*/") ? line.replaceAll("*/", "*\\/") : line;
}
