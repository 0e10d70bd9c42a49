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
    return lowerCamel(path);
  }).join(",");
}

export function parseFieldMask(json: unknown): string[] {
  if (typeof json === "string" && !json.includes("_")) {
    const paths = json.split(",").filter((path) => path !== "");
    if (paths.every(hasValidCharacters)) return paths.map(snakeCase);
  }
  throw invalidJson(json, 'a FieldMask such as "user.displayName,photo"');
}

function problemOf(path: string): string | undefined {
  if (path === "") return "it is empty";
  if (path.includes(",")) return "a comma would split it in two";
  if (/[A-Z]|_(?![a-z])/.test(path)) return "it would not come back from lowerCamel as it is";
  return hasValidCharacters(path) ? undefined : 'each segment must be a name, "*", or a key between backticks';
}

function hasValidCharacters(path: string): boolean {
  return /^[\w.]*$/.test(path) || (isWellFormed(path) && /^[\w.]*$/.test(path.replace(WILDCARD_OR_QUOTED, "$1")));
}

function snakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
