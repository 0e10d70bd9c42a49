// Text from a schema becomes code only through these functions.
import { isIdentifier } from "../model/names.js";

export function quote(text: string): string {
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
  if (lines.length === 1) return `${indent}/** ${(lines[0] as string).replaceAll("*/", "*\\/")} */`;
  const body = lines.map((line) => (line === "" ? `${indent} *` : `${indent} * ${line}`)).join("\n");
  return `${indent}/**\n${body.replaceAll("*/", "*\\/")}\n${indent} */`;
}
