// `fromPartial` copies the messages that it is given, and a literal shares them. That shows only where code changes a
// message after it is built, so the copies are written out for just the keys that the code base changes somewhere.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import {
  accessedKey,
  accessText,
  alternativesOf,
  findAll,
  isNullishType,
  keyText,
} from "../../generator/ts-proto/syntax.js";
import type { Catalog, Container, Shape, ShapeKey, Slot } from "./catalog.js";
import { core } from "./expressions.js";
import { refuse } from "./refusal.js";

const MUTATORS = ["push", "pop", "shift", "unshift", "splice", "sort", "reverse", "fill", "set", "delete", "clear"];

/** The ids of the keys that a file assigns to, or changes something within. */
export function changedKeys(file: ts.SourceFile, catalog: Catalog): string[] {
  const links: [holder: ts.Node, key: string | undefined][] = [];
  for (const node of findAll(file, (one): one is ts.Node => one !== file)) {
    const assigned = assignedInto(node);
    if (assigned) links.push([assigned, undefined]);
    for (const written of targetsOf(node)) {
      for (let target = core(written); isAccess(target); target = core(target.expression)) {
        links.push([target.expression, accessedKey(target)]);
      }
    }
  }
  const types = links.length > 0 ? catalog.checker.getTypeAtLocation(links.map(([holder]) => core(holder))) : [];
  return links.flatMap(([, key], index) =>
    shapesBehind(types[index], catalog)
      .flatMap(({ keys }) => keys)
      .filter(({ name }) => (key ?? name) === name)
      .map(({ id }) => id),
  );
}

/** The messages that a value may be, also under a wider type: a union, a type parameter, a `Partial`. */
function shapesBehind(type: Type | undefined, catalog: Catalog): Shape[] {
  if (type === undefined) return [];
  if (type.isUnionType() || type.isIntersectionType()) {
    return type.getTypes().flatMap((part) => shapesBehind(part, catalog));
  }
  if (type.isTypeParameter()) {
    const constraint = catalog.checker.getBaseConstraintOfType(type);
    return constraint === type ? [] : shapesBehind(constraint, catalog);
  }
  if (type.isMappedType()) return shapesBehind(type.getAliasTypeArguments()[0], catalog);
  const shape = catalog.shapeOf(type);
  return shape ? [shape] : [];
}

export function isAccess(node: ts.Node): node is ts.PropertyAccessExpression | ts.ElementAccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function assignedInto(node: ts.Node): ts.Node | undefined {
  return ts.isCallExpression(node) && node.expression.getText() === "Object.assign" ? node.arguments[0] : undefined;
}

/** What a node writes to, or changes something within. */
export function targetsOf(node: ts.Node): ts.Node[] {
  const target = assignedInto(node) ?? targetOf(node);
  if (target === undefined) return [];
  return ts.isCallExpression(node) ? [target] : leavesOf(target);
}

/** Takes a destructuring pattern apart. An entry with a default is an assignment of its own. */
function leavesOf(node: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(leavesOf);
  if (ts.isObjectLiteralExpression(node)) return node.properties.flatMap(leavesOf);
  if (ts.isPropertyAssignment(node)) return leavesOf(node.initializer);
  return ts.isSpreadElement(node) || ts.isSpreadAssignment(node) ? leavesOf(node.expression) : [node];
}

function targetOf(node: ts.Node): ts.Node | undefined {
  if (ts.isDeleteExpression(node)) return node.expression;
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return node.initializer;
  if (ts.isPostfixUnaryExpression(node)) return node.operand;
  if (ts.isPrefixUnaryExpression(node)) return /^(\+\+|--)/.test(node.getText()) ? node.operand : undefined;
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment ? node.left : undefined;
  }
  const method = ts.isCallExpression(node) && isAccess(node.expression) ? node.expression : undefined;
  return method && MUTATORS.includes(accessedKey(method) ?? "") ? method.expression : undefined;
}

export function shallowCopy(value: string, { kind }: Container): string {
  return { list: `[...${value}]`, record: `{ ...${value} }`, map: `new Map(${value})` }[kind];
}

export function requireOwnKeys(shape: Shape, spread: ts.Node): void {
  if (shape.inheritsDefaults) refuse(spread, "may keep its defaults on its prototype, which a spread leaves behind");
}

export class Copier {
  private readonly isChanged: (key: ShapeKey) => boolean;

  constructor(isChanged: (key: ShapeKey) => boolean) {
    this.isChanged = isChanged;
  }

  /** Whether the code base changes any message that a value in this slot may hold. */
  needsCopy(slot: Slot, seen = new Set<Shape>()): boolean {
    if ("element" in slot) return this.needsCopy(slot.element, seen);
    if (slot.kind === "oneof") return [...slot.cases.values()].some((one) => this.needsCopy(one.slot, seen));
    if (slot.kind !== "message" || seen.has(slot.shape)) return false;
    seen.add(slot.shape);
    return slot.shape.keys.some((key) => this.isChanged(key) || this.needsCopy(key.slot, seen));
  }

  /** The properties that make `{ ...value }` a deep enough copy. `origin` is what a refusal names. */
  overrides(value: string, keys: readonly ShapeKey[], origin: ts.Node, outer: readonly Shape[]): string[] {
    return keys
      .filter((key) => this.needsCopy(key.slot) || ("element" in key.slot && this.isChanged(key)))
      .map(({ name, slot, type }) => {
        const read = accessText(value, name);
        const guard = alternativesOf(type).some(isNullishType) || slot.kind === "message" ? `${read} && ` : "";
        return `${keyText(name)}: ${guard}${this.copy(read, slot, origin, outer)}`;
      });
  }

  copy(value: string, slot: Slot, origin: ts.Node, outer: readonly Shape[] = []): string {
    if (slot.kind === "message" && !outer.includes(slot.shape)) {
      requireOwnKeys(slot.shape, origin);
      return `{ ${[`...${value}`, ...this.overrides(value, slot.shape.keys, origin, [...outer, slot.shape])].join(", ")} }`;
    }
    if ("element" in slot && !this.needsCopy(slot)) return shallowCopy(value, slot);
    if ("element" in slot) {
      const item = this.copy("item", slot.element, origin, outer);
      if (slot.kind === "list") return `${value}.map((item) => (${item}))`;
      if (slot.kind === "map") return `new Map(Array.from(${value}, ([key, item]) => [key, ${item}]))`;
      return `Object.fromEntries(Object.entries(${value}).map(([key, item]) => [key, ${item}]))`;
    }
    if (slot.kind === "oneof") {
      const cases = [...slot.cases].filter(([, one]) => this.needsCopy(one.slot));
      const copies = cases.map(([name, { key, slot: inner }]) => {
        const held = this.copy(accessText(value, key), inner, origin, outer);
        return `${value}.$case === "${name}" ? { ...${value}, ${keyText(key)}: ${held} } : `;
      });
      return `(${copies.join("")}${value})`;
    }
    return refuse(origin, "is copied here and holds a recursive message that is changed elsewhere; copy it by hand");
  }
}
