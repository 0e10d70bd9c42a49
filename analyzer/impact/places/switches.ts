// `switch`: a switch, or a chain of comparisons, over an enum or a oneof that does not name its new value.
import * as ts from "typescript/ast";
import { isNullish, unwrap } from "../../check/syntax/expressions.js";
import type { MessageTypes } from "../code/message-types.js";
import type { FileNodes } from "../code/nodes.js";
import { outermost, pathText } from "../code/syntax.js";
import { isChoiceAmong } from "./choices.js";
import { filterAll, type Hit } from "./place.js";
import type { Choice } from "./targets.js";

/** One value that is tested against others. */
interface Dispatch {
  readonly node: ts.Node;
  readonly subject: ts.Expression;
  readonly labels: ts.Expression[];
}

export async function findSwitches(known: MessageTypes, nodes: FileNodes, choices: readonly Choice[]): Promise<Hit[]> {
  if (choices.length === 0) return [];
  const switches = nodes.switches.map((node): Dispatch => {
    const labels = [...node.caseBlock.clauses].filter(ts.isCaseClause).map(({ expression }) => expression);
    return { node, subject: node.expression, labels };
  });
  const hits = [...switches, ...(await chainsIn(known, nodes))].map(async (dispatch) => {
    const missed = await missedBy(known, dispatch, choices);
    return missed.map(({ change }): Hit => ({ change, kind: "switch", node: dispatch.node }));
  });
  return (await Promise.all(hits)).flat();
}

async function missedBy(known: MessageTypes, dispatch: Dispatch, choices: readonly Choice[]): Promise<Choice[]> {
  const { node, subject, labels } = dispatch;
  const stringsAt = async (value: ts.Expression): Promise<string[]> => known.stringsOf(await known.types.at(value));
  const [possible = [], ...labelled] = await Promise.all([subject, ...labels].map(stringsAt));
  const named = new Set(labelled.flat());
  return filterAll(choices, async ({ among, text }) => {
    const texts =
      among.kind === "enum" ? among.values.map((one) => one.protoName) : among.fields.map((one) => one.name);
    if (named.has(text) || !possible.some((one) => texts.includes(one))) return false;
    // One comparison asks about one value. From two on, the code sorts the values into groups.
    if (!ts.isSwitchStatement(node) && texts.filter((one) => named.has(one)).length < 2) return false;
    if (!(await isChoiceAmong(known, subject, among))) return false;
    return possible.includes(text) || !(await isRuledOut(known, subject, text, texts, possible));
  });
}

/** Whether a type lacks the value since an earlier test or an annotation ruled it out, and not since it is stale. */
async function isRuledOut(
  known: MessageTypes,
  subject: ts.Expression,
  text: string,
  texts: readonly string[],
  possible: readonly string[],
): Promise<boolean> {
  if (texts.filter((one) => !possible.includes(one)).length > 1) return true;
  const node = unwrap(subject);
  const holder = ts.isPropertyAccessExpression(node) && node.name.text === "case" ? unwrap(node.expression) : node;
  const symbol = await known.types.symbolAt(holder);
  if (!symbol) return true;
  const declared = await known.types.of(symbol);
  const cases = (await known.types.objects(declared)).map(async (type) => {
    const property = (await known.types.properties(type)).get("case");
    return property ? known.stringsOf(await known.types.of(property)) : [];
  });
  return [...(await known.stringsOf(declared)), ...(await Promise.all(cases)).flat()].includes(text);
}

/** Comparisons of one value within an `if` and its `else`, a run of `if`s, nested `?:`, or one condition. */
async function chainsIn(known: MessageTypes, { comparisons }: FileNodes): Promise<Dispatch[]> {
  const heads = new Map<ts.Node, ts.Node>();
  const groups = new Map<ts.Node, ts.BinaryExpression[]>();
  for (const comparison of comparisons.toSorted((a, b) => a.pos - b.pos)) {
    if (isNullish(comparison.left) || isNullish(comparison.right)) continue;
    const head = headOf(comparison, heads);
    if (!groups.get(head)?.push(comparison)) groups.set(head, [comparison]);
  }
  const chains = [...groups.values()]
    .filter((group) => group.length > 1)
    .map(async (group) => {
      const dispatches = new Map<string, Dispatch>();
      const isLabel = async (side: ts.Expression): Promise<boolean> =>
        (await known.types.at(side)).isStringLiteralType();
      const sides = await Promise.all(group.map(({ left, right }) => Promise.all([isLabel(left), isLabel(right)])));
      for (const [index, node] of group.entries()) {
        const [leftIsLabel, rightIsLabel] = sides[index] ?? [];
        // At the end of a chain, the subject may be narrowed to one value too.
        const isReversed = leftIsLabel && (!rightIsLabel || dispatches.has(pathText(node.right)));
        const [subject, label] = isReversed ? [node.right, node.left] : [node.left, node.right];
        if (!leftIsLabel && !rightIsLabel) continue;
        const key = pathText(subject);
        if (!dispatches.get(key)?.labels.push(label)) dispatches.set(key, { node, subject, labels: [label] });
      }
      return [...dispatches.values()];
    });
  return (await Promise.all(chains)).flat();
}

const LOGICAL = new Set([ts.SyntaxKind.BarBarToken, ts.SyntaxKind.AmpersandAmpersandToken]);

/** The node that all comparisons of one chain lead up to. `heads` remembers it for the links of long chains. */
function headOf(start: ts.Node, heads: Map<ts.Node, ts.Node>): ts.Node {
  const path = [start];
  for (const node of path) {
    const previous = heads.has(node) ? undefined : previousLink(node);
    if (previous) path.push(previous);
  }
  const last = path.at(-1) as ts.Node;
  const head = heads.get(last) ?? last;
  for (const node of path) heads.set(node, head);
  return head;
}

function previousLink(link: ts.Node): ts.Node | undefined {
  const node = outermost(link);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return LOGICAL.has(parent.operatorToken.kind) ? parent : undefined;
  if (ts.isPrefixUnaryExpression(parent) || ts.isConditionalExpression(parent) || ts.isIfStatement(parent))
    return parent;
  // `switch (true) { case status === "A": … }`
  if (ts.isCaseClause(parent) && parent.expression === node) return parent.parent;
  const statement = ts.isReturnStatement(parent) ? parent : node;
  if (!ts.isIfStatement(statement) && !ts.isReturnStatement(statement)) return undefined;
  const siblings = [...((statement.parent as { statements?: Iterable<ts.Node> }).statements ?? [])];
  const before = siblings[siblings.indexOf(statement) - 1];
  if (before) return ts.isIfStatement(before) ? before : undefined;
  const outer = statement.parent.parent;
  return outer && ts.isIfStatement(outer) && outer.elseStatement === statement.parent ? outer : undefined;
}
