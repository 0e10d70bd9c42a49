// The `suppressed` rule.
import {
  type BinaryExpression,
  isElementAccessExpression,
  isObjectLiteralExpression,
  isPropertyAccessExpression,
  type Node,
  type SourceFile,
} from "typescript/ast";
import type { Violation } from "../findings/finding.js";
import type { SourceText } from "../findings/source-text.js";
import { commentsMatching } from "../syntax/comments.js";
import { keyOf } from "../syntax/expressions.js";
import type { Sites } from "../syntax/sites.js";
import type { Value } from "../syntax/values.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import { firstOf } from "../types/memo.js";
import type { Message } from "../types/messages.js";
import { fieldsAtStake } from "./wording.js";

const DIRECTIVE = /(?:\/\/|\/\*|(?<=^[ \t]*)\*)[/*]*[ \t]*(@ts-(?:ignore|expect-error|nocheck))\b/gm;

interface Built {
  readonly message: Message;
  readonly missing: readonly string[];
}

export async function checkSuppressions(
  analysis: TypeAnalysis,
  file: SourceFile,
  source: SourceText,
  sites: Sites,
): Promise<Violation[]> {
  if (!source.text.includes("@ts-")) return [];
  const linesOf = (nodes: readonly (Node | undefined)[]): number[] =>
    nodes.flatMap((node) => (node ? source.lineAt(node.getStart()) : []));
  const places = [
    ...sites.values.map((value) => ({ lines: linesOf(reportedAt(value)), built: () => builtBy(analysis, value) })),
    ...sites.assignments.map((assignment) => ({
      lines: linesOf([assignment]),
      built: () => changedBy(analysis, assignment),
    })),
  ];
  const violations = commentsMatching(DIRECTIVE, source.text, file).map(
    async ({ 0: comment, 1: directive, index: start }): Promise<Violation[]> => {
      const isWholeFile = directive === "@ts-nocheck";
      // tsc ignores a `@ts-nocheck` that comes after the first statement.
      if (isWholeFile && start > (file.statements[0]?.getStart() ?? 0)) return [];
      const line = source.lineOfCodeAfter(source.lineAt(start));
      const built = await firstOf(isWholeFile ? places : places.filter(({ lines }) => lines.includes(line)), (place) =>
        place.built(),
      );
      if (!built) return [];
      const message = `${directive} silences tsc where ${built.message.name} is built. ${fieldsAtStake(built.missing)} Remove it, and mend the error that it hides.`;
      return [{ rule: "suppressed", start, end: start + comment.length, message }];
    },
  );
  return (await Promise.all(violations)).flat();
}

/** Where tsc would put an error about a value. */
function reportedAt({ node, errorNode }: Value): (Node | undefined)[] {
  return [node, errorNode, ...(isObjectLiteralExpression(node) ? node.properties : [])];
}

/** The message that a value builds: as a literal, or by being given as that message without fitting it. */
async function builtBy(analysis: TypeAnalysis, { node }: Value): Promise<Built | undefined> {
  const { types, messages, mismatches } = analysis;
  const target = await expectedAt(analysis, node);
  if (!target) return undefined;
  if (isObjectLiteralExpression(node)) {
    const message = await firstOf(await types.objects(target), messages.of);
    const written = [...node.properties].map(keyOf);
    const missing = written.includes(undefined) ? [] : message?.required.filter((key) => !written.includes(key));
    if (message) return { message, missing: missing ?? [] };
  }
  return mismatches.between(await types.at(node), target);
}

async function changedBy({ types, messages }: TypeAnalysis, { left }: BinaryExpression): Promise<Built | undefined> {
  if (!isPropertyAccessExpression(left) && !isElementAccessExpression(left)) return undefined;
  const message = await firstOf(await types.objects(await types.at(left.expression)), messages.of);
  return message && { message, missing: [] };
}
