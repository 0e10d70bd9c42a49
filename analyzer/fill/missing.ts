// Decides which keys one literal lacks, and what to write for each.
import * as ts from "typescript/ast";
import type { Symbol as TsSymbol } from "typescript/async";
import { keyText } from "../../generator/ts-proto/syntax.js";
import { keyOf } from "../check/syntax/expressions.js";
import { isOptional } from "../check/types/types.js";
import type { MessageLiteral } from "../impact/code/literals.js";
import type { MessageTypes } from "../impact/code/message-types.js";
import { branchesOf } from "../impact/code/syntax.js";
import type { Addition } from "./edits.js";
import type { Selection } from "./selection.js";
import { type Zero, zeroOf } from "./zero.js";

export interface Missing {
  readonly additions: readonly Addition[];
  /** A sentence for each key that is left to the user. */
  readonly leftovers: readonly string[];
}

/** `value` is the code for every key, in place of its zero value. */
export async function missingIn(
  known: MessageTypes,
  { literal, expected, isWidened }: MessageLiteral,
  selection: Selection,
  value: string | undefined,
): Promise<Missing> {
  const [message, properties, present] = await Promise.all([
    known.messages.of(expected),
    known.types.properties(expected),
    known.keysOf(literal),
  ]);
  const additions: Addition[] = [];
  const leftovers: string[] = [];
  // If no key is required, a `Partial` differs from the message in nothing but its identity.
  if (!message || !present || (message.type !== expected && message.required.length === 0))
    return { additions, leftovers };
  const isRequired = (key: string): boolean => properties.has(key) && !isOptional(properties.get(key) as TsSymbol);
  for (const key of selection.keysOf(message, isRequired)) {
    const property = properties.get(key);
    if (!property || present.has(key)) continue;
    const before = firstThatMayHold(literal, key);
    // A whole message that is spread has already decided about a key that may be left out.
    if (before && !isRequired(key) && (await declaresKey(known, before, key))) continue;
    const zero: Zero = expectsError(literal)
      ? { reason: "an error is expected there" }
      : value === undefined
        ? await zeroOf(known, message, property)
        : { code: value };
    if ("reason" in zero) {
      leftovers.push(`${message.name}.${key} is missing, and ${zero.reason}.`);
      continue;
    }
    const isName =
      zero.isName ??
      (/^(["']).*\1$/.test(zero.code) && (await known.stringsOf(await known.types.of(property))).length > 0);
    const suffix = isName && isWidened && /\.[cm]?tsx?$/.test(literal.getSourceFile().fileName) ? " as const" : "";
    const code = value === undefined ? inQuotesOf(literal.getSourceFile(), zero.code) : zero.code;
    additions.push({ key, code: `${keyText(key)}: ${code}${suffix}`, before });
  }
  return { additions, leftovers };
}

/** The first spread, or computed key, that may give the key a value. */
function firstThatMayHold(literal: ts.ObjectLiteralExpression, key: string): ts.Node | undefined {
  return [...literal.properties].find((property) => {
    if (!ts.isSpreadAssignment(property)) return keyOf(property) === undefined;
    // A type promises keys but rules none out: a parameter of the type `{}` or `object` may hold anything.
    const lacksKey = (value: ts.Expression): boolean =>
      ts.isObjectLiteralExpression(value) && [...value.properties].every((one) => (keyOf(one) ?? key) !== key);
    return !branchesOf(property.expression).every(lacksKey);
  });
}

async function declaresKey(known: MessageTypes, property: ts.Node, key: string): Promise<boolean> {
  const objects = ts.isSpreadAssignment(property) ? await known.objectsAt(property.expression) : [];
  return (await Promise.all(objects.map(known.types.properties))).some((properties) => properties.has(key));
}

/** A literal below `@ts-expect-error` is wrong on purpose, and completing it would make the comment an error. */
function expectsError(literal: ts.Node): boolean {
  const { text } = literal.getSourceFile();
  const lineStart = text.lastIndexOf("\n", literal.getStart());
  return lineStart > 0 && text.slice(text.lastIndexOf("\n", lineStart - 1) + 1, lineStart).includes("@ts-expect-error");
}

/** A file that imports with single quotes gets single quotes. */
function inQuotesOf(file: ts.SourceFile, code: string): string {
  return file.imports[0]?.getText().startsWith("'") ? code.replaceAll('"', "'") : code;
}
