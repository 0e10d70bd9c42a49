// `JSON.parse` is fast, but it drops repeated keys and rounds large integers in silence, and its errors quote the input
// yet may not say where. So its result is surveyed, and anything doubtful is parsed again by `parseExactly`.
import { tooDeep } from "../reflect/place.js";
import { isBeyondSafe, parseExactly } from "./parse-exactly.js";

const QUOTE = 34;
const BACKSLASH = 92;
const SPACE = 32;

/** Integers beyond 2^53 become bigints. */
export function parseJson(text: string, maxDepth: number): unknown {
  // A message may lie in a list or a map, and so take two levels of JSON.
  const levels = 2 * (maxDepth + 1);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return parseExactly(text, levels);
  }
  return countKeys(json, levels) === countKeysAtMost(text) ? json : parseExactly(text, levels);
}

/** Gives NaN if a number may have been rounded. */
function countKeys(json: unknown, levels: number): number {
  if (typeof json !== "object") return typeof json === "number" && isBeyondSafe(json) ? Number.NaN : 0;
  if (json === null) return 0;
  if (levels < 1) throw tooDeep();
  let count = 0;
  if (Array.isArray(json)) {
    for (let index = 0; index < json.length; index++) count += countKeys(json[index], levels - 1);
  } else {
    for (const key in json) {
      const value = (json as Record<string, unknown>)[key];
      count += typeof value === "string" ? 1 : 1 + countKeys(value, levels - 1);
    }
  }
  return count;
}

/** Counts the colons that follow an unescaped quote: one for each key, and one for a string that starts with a colon. */
function countKeysAtMost(text: string): number {
  let count = 0;
  for (let colon = text.indexOf(":"); colon >= 0; colon = text.indexOf(":", colon + 1)) {
    let quote = colon - 1;
    while (text.charCodeAt(quote) <= SPACE) quote--;
    if (text.charCodeAt(quote) !== QUOTE) continue;
    let before = quote - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    count += (quote - before) & 1;
  }
  return count;
}
