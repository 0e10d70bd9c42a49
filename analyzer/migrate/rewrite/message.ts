// Completes the object literal of a message, spreads included.
import * as ts from "typescript/ast";
import { type Edit, insert, keyText, nameOf, replace } from "../../../generator/ts-proto/syntax.js";
import type { Shape } from "../code/catalog.js";
import { isOperation, isRepeatable, operand, readOnce, unwrap } from "../code/expressions.js";
import { mapInOrder } from "../code/in-order.js";
import { append, objectLiteral, prepend, spaceBefore } from "../code/layout.js";
import { refuse } from "../code/refusal.js";
import type { Context } from "./context.js";
import { requireOwnKeys } from "./copier.js";
import { defaultOf, defaultProperties } from "./defaults.js";
import type { KeyReading } from "./expand.js";
import { typedValue } from "./opaque.js";
import { propertyValue, setValue } from "./properties.js";

/** The text of the literal with every key, each holding what `fromPartial` made of it. */
export async function rewriteMessage(
  node: ts.ObjectLiteralExpression,
  shape: Shape,
  context: Context,
): Promise<string> {
  const [first, ...others] = node.properties;
  const base = first && ts.isSpreadAssignment(first) && (await isWhole(first.expression, shape, context)) && first;
  const keys = new LiteralKeys(shape, context, base ? shape.keys.map(({ name }) => name) : []);
  const { edits, certain } = await keys.rewrite(base ? others : node.properties);
  const rest = shape.keys.filter(({ name }) => !certain.has(name));
  if (!base) {
    // A key that a spread may or may not set gets its default before that spread.
    const early = await defaultProperties(
      rest.filter(({ name }) => keys.mayBeSet.has(name)),
      node,
      context,
    );
    const late = await defaultProperties(
      rest.filter(({ name }) => !keys.mayBeSet.has(name)),
      node,
      context,
    );
    return context.text(node, [prepend(node, early), ...edits, ...append(node, late)]);
  }
  const whole = base.expression;
  requireOwnKeys(shape, whole);
  const copies = context.copier?.overrides(operand(whole, whole.getText()), rest, whole, [shape]) ?? [];
  if (copies.length > 0 && !isRepeatable(whole)) refuse(whole, "would have to run twice; put it in a variable first");
  const space = spaceBefore(base);
  return context.text(node, [insert(base.end, copies.map((copy) => `,${space}${copy}`).join("")), ...edits]);
}

async function isWhole(value: ts.Node, shape: Shape, context: Context): Promise<boolean> {
  if (hasBranches(value) || (await context.absenceOf(value)) !== "never") return false;
  return (await typedValue(value, { kind: "message", shape }, context)).isWhole;
}

function hasBranches(value: ts.Node): boolean {
  const node = unwrap(value);
  return ts.isConditionalExpression(node) || isOperation(node, "&&") || ts.isObjectLiteralExpression(node);
}

/** Rewrites the properties of one literal, and of the literals that are spread into it. */
class LiteralKeys {
  /** The keys that what came so far sets, or may set. */
  readonly mayBeSet: Set<string>;
  private readonly shape: Shape;
  private readonly context: Context;

  constructor(shape: Shape, context: Context, given: readonly string[]) {
    this.shape = shape;
    this.context = context;
    this.mayBeSet = new Set(given);
  }

  /** `certain` holds the keys that these properties set whatever happens. */
  async rewrite(properties: readonly ts.Node[]): Promise<{ edits: Edit[]; certain: Set<string> }> {
    const { shape, context } = this;
    // From the end, since a spread need not read the keys that come after it.
    const later = new Set<string>();
    const readings = new Map<ts.Node, KeyReading[]>();
    for (const property of properties.toReversed()) {
      const value = ts.isSpreadAssignment(property) ? property.expression : undefined;
      if (value === undefined) later.add(nameOf(property) ?? "");
      else if (!hasBranches(value) && (await context.absenceOf(value)) === "never") {
        const own = await this.readingsOf(value, later);
        readings.set(property, own);
        for (const { key, isOptional } of own) if (!isOptional) later.add(key.name);
      }
    }
    const certain = new Set<string>();
    const edits = await mapInOrder(properties, async (property): Promise<Edit> => {
      if (ts.isSpreadAssignment(property)) {
        const own = readings.get(property);
        if (own) return this.spreadByKeys(property, own, certain);
        return replace(property.expression, await this.branch(property.expression));
      }
      const value = propertyValue(property);
      const key = shape.keys.find(({ name }) => name === nameOf(property));
      if (key === undefined) {
        refuse(property, `is not known to be a field of ${shape.name.text}; remove it, or write the field's name`);
      }
      certain.add(key.name);
      this.mayBeSet.add(key.name);
      const fallback = (): Promise<string> => defaultOf(key, property, context);
      return setValue(value, await context.rewriteValue(value, key.slot, fallback, context));
    });
    return { edits, certain };
  }

  private async readingsOf(value: ts.Node, except: Set<string>): Promise<KeyReading[]> {
    const { types, expansion } = await typedValue(value, { kind: "message", shape: this.shape }, this.context);
    return expansion.readings(types, this.shape, { isSpread: true, except });
  }

  /** Replaces the spread of a value that is always there by the keys that it brings. */
  private async spreadByKeys(spread: ts.SpreadAssignment, own: KeyReading[], certain: Set<string>): Promise<Edit> {
    const node = spread.expression;
    const properties = this.propertiesOf(own, certain);
    const text = operand(node, await this.context.text(node));
    if (isRepeatable(node) && own.length > 0) return replace(spread, properties(text).join(`,${spaceBefore(spread)}`));
    return replace(
      node,
      readOnce(node, text, (value) => objectLiteral(properties(value))),
    );
  }

  private propertiesOf(readings: readonly KeyReading[], certain: Set<string>): (value: string) => string[] {
    const properties = readings.map(({ key: { name }, isOptional, needsTest, read }) => {
      // A key that the value lacks leaves an earlier one standing, but one that is `undefined` overrides it.
      const isConditional = needsTest || (isOptional && this.mayBeSet.has(name));
      this.mayBeSet.add(name);
      if (!isConditional) certain.add(name);
      return (value: string): string => {
        const property = `${keyText(name)}: ${read(value)}`;
        return isConditional ? `...(${JSON.stringify(name)} in ${value} && { ${property} })` : property;
      };
    });
    return (value) => properties.map((property) => property(value));
  }

  /** The text of a value that is spread, but may bring no keys, or other keys in each case. */
  private async branch(written: ts.Node): Promise<string> {
    const { context } = this;
    const node = unwrap(written);
    const edit = async (part: ts.Node): Promise<Edit> => replace(part, await this.branch(part));
    if (!hasBranches(node)) {
      const absence = await context.absenceOf(written);
      const text = await context.text(written);
      if (absence === "always") return text;
      const properties = this.propertiesOf(await this.readingsOf(written, new Set()), new Set());
      const literal = (value: string): string => objectLiteral(properties(value));
      const guarded = (value: string): string => `(${value} && ${literal(value)})`;
      return readOnce(written, operand(written, text), absence === "never" ? literal : guarded);
    }
    let edits: Edit[];
    if (ts.isConditionalExpression(node)) edits = [await edit(node.whenTrue), await edit(node.whenFalse)];
    else if (ts.isBinaryExpression(node)) edits = [await edit(node.right)];
    else ({ edits } = await this.rewrite((node as ts.ObjectLiteralExpression).properties));
    return context.text(written, edits);
  }
}
