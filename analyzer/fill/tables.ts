// Reads from the generated code what the types cannot tell: that a `string` is an int64, or which name has the number 0.
import { existsSync, readFileSync } from "node:fs";
import type { SourceFile } from "typescript/ast";
import { memo } from "../check/types/memo.js";

/** The code beside a declaration file, or else the file's own text. Empty if there is none. */
export const implementationOf = memo(({ fileName, text }: SourceFile): string => {
  const script = fileName.replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (script === fileName) return text;
  return existsSync(script) ? readFileSync(script, "utf8") : "";
});

export interface FieldRow {
  /** The proto name of its type, if that is a scalar. */
  readonly scalar: string | undefined;
  readonly isSingular: boolean;
}

/** A row starts like `[2, "total_cents", "int64", "repeated"`. A formatter may have changed its spaces and quotes. */
const ROW = /\[\s*\d+,\s*["'](\w+)["'],\s*(?:["'](\w+)["']|[^,\]]+)(?:,\s*["'](\w+)["'])?/g;

/** The row of a message's table of fields that belongs to a key. */
export function fieldRow(implementation: string, message: string, key: string): FieldRow | undefined {
  const start = implementation.search(new RegExp(`\\(\\s*["']${message.replaceAll(".", "\\.")}["'],\\s*\\{`));
  const loosely = (name: string): string => name.replace(/[_$]/g, "").toLowerCase();
  for (const [, name = "", scalar, label = ""] of start < 0 ? [] : implementation.slice(start).matchAll(ROW)) {
    if (loosely(name) === loosely(key)) return { scalar, isSingular: !["repeated", "packed", "map"].includes(label) };
  }
  return undefined;
}

/** The name with the number 0, from the table of the enum that has these names in this order. */
export function zeroName(implementation: string, names: readonly string[]): string | undefined {
  const rows = names.map((name) => `\\[\\s*["']${name}["'],\\s*(-?\\d+)[^\\]]*\\]`);
  const numbers = new RegExp(rows.join(",\\s*")).exec(implementation)?.slice(1);
  return numbers && names[numbers.indexOf("0")];
}

/** What ts-proto's `createBaseOrder` gives a key, if that is a number, a string or `false`. */
export function tsProtoZero(implementation: string, typeName: string, key: string): string | undefined {
  const start = implementation.indexOf(`function createBase${typeName}(`);
  const body = start < 0 ? "" : implementation.slice(start, implementation.indexOf("\n}", start));
  return new RegExp(`[\\s{]${key.replaceAll("$", "\\$")}: (0n?|["']0?["']|false)[\\s,]`).exec(body)?.[1];
}
