// For each name in a function, tsc walks back through the statements before it, and for each use of a union it visits
// the members. Both take quadratic time, so the codec of a wide message is split into parts that keep the walks short.
// The very widest get no code for each field at all: the runtime interprets their table.
import type { Oneof } from "../model/model.js";
import type { CodecPlan } from "./codec-plan.js";

const MOST_FIELDS_IN_ONE_FUNCTION = 64;
const MOST_FIELDS_WITH_CODE = 500;
const MOST_TYPED_CASES = 16;
const PART_SIZE = 32;
/** tsc gives up on a function with about 2,000 branches, and each part is one. */
const MOST_PARTS = 400;

/** Whether the runtime works from the table, in place of code for each field. It cannot leave out unset keys. */
export function isInterpreted({ fields, omitsUnset, type }: CodecPlan): boolean {
  return fields.length > MOST_FIELDS_WITH_CODE && !omitsUnset && type !== "";
}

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
