// JSON has a FieldMask as one string: its paths in lowerCamel, with commas between them.
import { invalidValue } from "../wire/fault.js";
import { lowerCamel } from "../wire/lower-camel.js";
import { isWellFormed } from "../wire/platform.js";
import { invalidJson } from "./invalid.js";

/** The segments that AIP-161 adds to field names: the wildcard, and a map's key between backticks. */
const WILDCARD_OR_QUOTED = /(^|\.)(?:\*|(?:`[^`,]*`)+)(?=\.|$)/g;

export function formatFieldMask(paths: readonly unknown[]): string {
  return Array.from(paths, (path) => {
    if (typeof path !== "string") throw invalidValue(0, path, "a string");
    const problem = problemOf(path);
    if (problem) throw invalidValue(0, path, `a path that JSON can hold: ${problem}`);
    return mapNames(path, lowerCamel);
  }).join(",");
}

export function parseFieldMask(json: unknown): string[] {
  if (typeof json === "string") {
    const paths = json.split(",").filter((path) => path !== "");
    const isValid = (path: string): boolean => hasValidCharacters(path) && !namesIn(path).includes("_");
    if (paths.every(isValid)) return paths.map((path) => mapNames(path, snakeCase));
  }
  throw invalidJson(json, 'a FieldMask such as "user.displayName,photo"');
}

function problemOf(path: string): string | undefined {
  if (path === "") return "it is empty";
  if (path.includes(",")) return "a comma would split it in two";
  if (/[A-Z]|_(?![a-z])/.test(namesIn(path))) return "it would not come back from lowerCamel as it is";
  return hasValidCharacters(path) ? undefined : 'each segment must be a name, "*", or a key between backticks';
}

function hasValidCharacters(path: string): boolean {
  return /^[\w.]*$/.test(path) || (isWellFormed(path) && /^[\w.]*$/.test(path.replace(WILDCARD_OR_QUOTED, "$1")));
}

/** A key between backticks is data and no field name, so its letters stay as they are. */
function mapNames(path: string, convert: (names: string) => string): string {
  return path.replace(/(`[^`]*`)|[^`]+/g, (part, key: string | undefined) => key ?? convert(part));
}

function namesIn(path: string): string {
  return path.replace(/`[^`]*`/g, "");
}

function snakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
