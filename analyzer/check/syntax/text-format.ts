// Recognises a message that is written into the code in protobuf's text format.
import {
  type Expression,
  isArrayLiteralExpression,
  isBinaryExpression,
  isCallExpression,
  isPropertyAccessExpression,
  isStringLiteralLikeNode,
  isTaggedTemplateExpression,
  isTemplateExpression,
  SyntaxKind,
} from "typescript/ast";
import { unwrap } from "./expressions.js";

/** The fields that a literal names, in camel case. `undefined` if it is no literal, or names none itself. */
export function fieldsInText(node: Expression): string[] | undefined {
  const names = Array.from(fixedText(node).matchAll(/\b([A-Za-z_]\w*)\s*[:{<]/g), ([, name = ""]) =>
    name.replace(/_([a-z\d])/g, (_, letter: string) => letter.toUpperCase()),
  );
  return names.length > 0 ? names : undefined;
}

/** The parts of a string that are written out, in a literal, a template, a sum or a joined list. */
function fixedText(start: Expression): string {
  const node = unwrap(start);
  if (isStringLiteralLikeNode(node)) return node.text;
  if (isTaggedTemplateExpression(node)) return fixedText(node.template);
  if (isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(" ");
  if (isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken)
    return `${fixedText(node.left)} ${fixedText(node.right)}`;
  if (!isCallExpression(node) || !isPropertyAccessExpression(node.expression)) return "";
  const { name, expression } = node.expression;
  if (name.text === "join" && isArrayLiteralExpression(expression)) return expression.elements.map(fixedText).join(" ");
  return name.text === "trim" ? fixedText(expression) : "";
}
