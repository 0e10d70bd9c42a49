// For each name in a function, tsc walks back through the statements before it, and for each use of a union it visits
// the members. Both take quadratic time, so the codec of a wide message is printed in a way that keeps the walks short.
import type { Oneof } from "../model/model.js";

const MOST_FIELDS_IN_ONE_FUNCTION = 64;
const MOST_TYPED_CASES = 16;
const PART_SIZE = 32;
/** tsc gives up on a function with about 2,000 branches, which the calls of the parts must stay below. */
const MOST_PARTS = 400;

/** Whether `read` and `write` are split into parts. Each part is a function declaration, where tsc's walk stops. */
export function isWide(fields: readonly unknown[]): boolean {
  return fields.length > MOST_FIELDS_IN_ONE_FUNCTION;
}

/** Whether the codec handles the oneof as one `{ case: string }`, and not as a union. */
export function isWideOneof(oneof: Oneof): boolean {
  return oneof.fields.length > MOST_TYPED_CASES;
}

export function inParts<T>(items: readonly T[]): T[][] {
  const size = Math.max(PART_SIZE, Math.ceil(items.length / MOST_PARTS));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, part) =>
    items.slice(part * size, (part + 1) * size),
  );
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A function declaration with the given head, such as `$part0(): void`. */
export function declared(head: string, body: readonly string[]): string[] {
  return [`function ${head} {`, ...indented(body), "}"];
}
