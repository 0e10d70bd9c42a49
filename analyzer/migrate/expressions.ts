// What can be told of an expression before it runs.
import * as ts from "typescript/ast";
import { type Checker, TypeFlags } from "typescript/sync";
import { partsOf } from "./catalog.js";

/** `null` stands for either of the two. */
export type Absence = "never" | "undefined" | "null" | "always";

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
export function core(node: ts.Node): ts.Node {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isTypeAssertion(node);
  return isWrapper ? core(node.expression) : node;
}

export function isOperation(node: ts.Node, ...operators: string[]): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.getText());
}

/** `trustsTypes` is false in a project without `strictNullChecks`. */
export function absenceOf(written: ts.Node, checker: Checker, trustsTypes: boolean): Absence {
  const node = core(written);
  if (NEVER_ABSENT.has(node.kind)) return "never";
  if (["undefined", "null", "void 0"].includes(node.getText())) return "always";
  const either = (...nodes: ts.Node[]): Absence => {
    const all = nodes.map((one) => (core(one).getText() === "null" ? "null" : absenceOf(one, checker, trustsTypes)));
    return all.includes("null") ? "null" : all.every((one) => one === "never") ? "never" : "undefined";
  };
  if (ts.isConditionalExpression(node)) return either(node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) {
    if (node.operatorToken.getText() === "&&") return either(node.left, node.right);
    const givesRight = ["??", "||", ",", "=", "??=", "||=", "&&="].includes(node.operatorToken.getText());
    return givesRight ? either(node.right) : "never";
  }
  const type = checker.getTypeAtLocation(node);
  const flags = partsOf(type)
    .flatMap((part) =>
      part.flags & TypeFlags.Instantiable ? partsOf(checker.getBaseConstraintOfType(part) ?? part) : part,
    )
    .reduce((all, part) => all | part.flags, 0);
  if (!trustsTypes || flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Null)) return "null";
  return flags & (TypeFlags.Undefined | TypeFlags.Void) || isLookUp(node, checker) ? "undefined" : "never";
}

/** The type of `list[0]` or `record.key` does not show that nothing may be there. */
function isLookUp(node: ts.Node, checker: Checker): boolean {
  if (!ts.isPropertyAccessExpression(node)) return ts.isElementAccessExpression(node);
  const holder = checker.getApparentType(checker.getTypeAtLocation(node.expression));
  return ts.isIdentifier(node.name) && checker.getPropertyOfType(holder, node.name.text) === undefined;
}

/** Whether reading it twice is the same as reading it once. */
export function isRepeatable(written: ts.Node): boolean {
  const node = core(written);
  if (ts.isPropertyAccessExpression(node)) return isRepeatable(node.expression);
  if (ts.isElementAccessExpression(node)) return isRepeatable(node.expression) && isRepeatable(node.argumentExpression);
  return [Kind.Identifier, Kind.ThisKeyword, Kind.StringLiteral, Kind.NumericLiteral].includes(node.kind);
}

/** Gives `use(text)`, where `text` stands for `node`, but sees to it that the value is worked out only once. */
export function readOnce(node: ts.Node | undefined, text: string, use: (value: string) => string): string {
  const readings = use("\0").split("\0").length - 1;
  return readings < 2 || (node && isRepeatable(node)) ? use(text) : `((value) => (${use("value")}))(${text})`;
}

/** `text` is `node`, perhaps rewritten, and is to stand beside an operator. */
export function operand(node: ts.Node, text: string): string {
  const isLoose =
    ts.isBinaryExpression(node) ||
    ts.isConditionalExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isAwaitExpression(node) ||
    (text !== node.getText() && text.includes(" ?") && !/[)}\]]$/.test(text));
  return isLoose ? `(${text})` : text;
}

/** The expressions that a function may give. */
export function resultsOf({ body }: ts.ArrowFunction | ts.FunctionExpression): ts.Node[] {
  if (body === undefined || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node)) results.push(node.expression ?? node);
    else if (!isFunction(node)) node.forEachChild(visit);
  };
  visit(body);
  return results;
}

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
