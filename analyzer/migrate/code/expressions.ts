// What can be told of an expression before it runs.
import * as ts from "typescript/ast";
import type { Checker } from "typescript/async";
import { type Absence, absenceOfParts, concreteParts } from "./types.js";

const { SyntaxKind: Kind } = ts;
const NEVER_ABSENT = new Set([
  Kind.StringLiteral,
  Kind.NumericLiteral,
  Kind.BigIntLiteral,
  Kind.NoSubstitutionTemplateLiteral,
  Kind.TemplateExpression,
  Kind.TrueKeyword,
  Kind.FalseKeyword,
  Kind.ObjectLiteralExpression,
  Kind.ArrayLiteralExpression,
  Kind.NewExpression,
  Kind.PrefixUnaryExpression,
  Kind.PostfixUnaryExpression,
  Kind.TypeOfExpression,
]);

/** Without the parentheses and assertions around it, which say nothing sure of its value. */
export function unwrap(node: ts.Node): ts.Node {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTypeAssertion(node);
  return isWrapper ? unwrap(node.expression) : node;
}

/** Whether it is a binary expression with one of these operators. */
export function isOperation(node: ts.Node, ...operators: string[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.getText());
}

/** Whether the value may be missing. `trustsTypes` is false in a project without `strictNullChecks`. */
export async function absenceOf(written: ts.Node, checker: Checker, trustsTypes: boolean): Promise<Absence> {
  const node = unwrap(written);
  if (NEVER_ABSENT.has(node.kind)) return "never";
  if (["undefined", "null", "void 0"].includes(node.getText())) return "always";
  const either = async (...nodes: ts.Node[]): Promise<Absence> => {
    const all = await Promise.all(
      nodes.map((one) => (unwrap(one).getText() === "null" ? "null" : absenceOf(one, checker, trustsTypes))),
    );
    return all.includes("null") ? "null" : all.every((one) => one === "never") ? "never" : "undefined";
  };
  if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    if (node.operatorToken.getText() === "&&") return either(node.left, node.right);
    const givesRight = ["??", "||", ",", "=", "??=", "||=", "&&="].includes(node.operatorToken.getText());
    return givesRight ? either(node.right) : "never";
  }
  if (!trustsTypes) return "null";
  const absence = absenceOfParts(await concreteParts([await checker.getTypeAtLocation(node)], checker));
  return absence === "never" && (await isLookUp(node, checker)) ? "undefined" : absence;
}

/** The type of `list[0]` or `record.key` does not show that nothing may be there. */
async function isLookUp(node: ts.Node, checker: Checker): Promise<boolean> {
  if (!ts.isPropertyAccessExpression(node)) return ts.isElementAccessExpression(node);
  const object = await checker.getApparentType(await checker.getTypeAtLocation(node.expression));
  return ts.isIdentifier(node.name) && (await checker.getPropertyOfType(object, node.name.text)) === undefined;
}

/** Whether it is `a.b` or `a[b]`. */
export function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** Whether reading it twice is the same as reading it once. */
export function isRepeatable(written: ts.Node): boolean {
  const node = unwrap(written);
  if (ts.isPropertyAccessExpression(node)) return isRepeatable(node.expression);
  if (ts.isElementAccessExpression(node)) return isRepeatable(node.expression) && isRepeatable(node.argumentExpression);
  return [Kind.Identifier, Kind.ThisKeyword, Kind.StringLiteral, Kind.NumericLiteral].includes(node.kind);
}

/** Gives `use(text)`, where `text` stands for `node`, but sees to it that the value is worked out only once. */
export function readOnce(node: ts.Node | undefined, text: string, use: (value: string) => string): string {
  const readings = use("\0").split("\0").length - 1;
  if (readings === 1 || (node && isRepeatable(node))) return use(text);
  return readings === 0 ? `(${text}, ${use(text)})` : `((value) => (${use("value")}))(${text})`;
}

/** Puts `text`, which is `node` perhaps rewritten, in parentheses if it needs them beside an operator. */
export function operand(node: ts.Node, text: string): string {
  const isLoose =
    ts.isBinaryExpression(node) ||
    ts.isConditionalExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isTypeAssertion(node) ||
    (text !== node.getText() && text.includes(" ?") && !/[)}\]]$/.test(text));
  return isLoose ? `(${text})` : text;
}

/** The expressions that a function returns or yields, and each bare `return`. */
export function resultsOf({ body }: { readonly body?: ts.Node | undefined }): ts.Node[] {
  if (body === undefined || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) results.push(node.expression ?? node);
    else if (ts.isYieldExpression(node) && node.expression && !node.asteriskToken) results.push(node.expression);
    else if (!isFunction(node)) node.forEachChild(visit);
  };
  visit(body);
  return results;
}

/** Whether it is a function of any form, a method or an accessor included. */
export function isFunction(node: ts.Node): node is ts.FunctionDeclaration {
  return [
    Kind.ArrowFunction,
    Kind.FunctionExpression,
    Kind.FunctionDeclaration,
    Kind.MethodDeclaration,
    Kind.GetAccessor,
    Kind.SetAccessor,
    Kind.Constructor,
  ].includes(node.kind);
}
