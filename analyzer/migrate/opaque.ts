// Values such as variables and calls, of which only the type is known.
import * as ts from "typescript/ast";
import { type Type, TypeFlags } from "typescript/sync";
import { accessedKey } from "../../generator/ts-proto/syntax.js";
import { type Container, partsOf, presentParts, type Slot } from "./catalog.js";
import type { Context } from "./context.js";
import { core } from "./expressions.js";
import { refuse } from "./refusal.js";
import { shallowCopy } from "./sharing.js";
import { requireSettled } from "./timing.js";

/** Takes the text of a value that is there, fit to stand beside an operator. */
export type Conversion = (value: string) => string;

/** Methods whose result nobody else holds. */
const FRESH_LISTS = ["map", "flatMap", "filter", "slice", "split", "concat", "from", "keys", "values", "fromEntries"];
const FRESH_MESSAGES = ["decode", "fromJSON", "create", "fromPartial"];

/** What has to be done to a value for it to be what `fromPartial` made of it, if anything. */
export function conversionOf(written: ts.Node, slot: Slot, context: Context): Conversion | undefined {
  if (slot.kind === "plain" || slot.kind === "json") return undefined;
  const { catalog, copier } = context;
  const node = core(written);
  const type = catalog.checker.getTypeAtLocation(node);
  const method = (ts.isCallExpression(node) && accessedKey(node.expression)) || "";
  if (slot.kind === "long" || slot.kind === "bigint") {
    return isWhole(type, slot, context) ? undefined : integerConversion(slot, node, context);
  }
  if (!isWhole(type, slot, context)) {
    const elements = slot.kind === "list" && (slot.element.kind === "long" || slot.element.kind === "bigint");
    if (elements) return (value) => `${value}.map((item) => ${integerConversion(slot.element, node, context)("item")})`;
    const name = catalog.checker.typeToString(type);
    refuse(node, `is of type ${name.length > 60 ? `${name.slice(0, 60)}…` : name}, which may lack keys or values`);
  }
  if (copier?.needsCopy(slot) && !FRESH_MESSAGES.includes(method)) {
    requireSettled(node, catalog.checker);
    return (value) => copier.copy(value, slot, node);
  }
  if (slot.kind === "message" || slot.kind === "oneof" || FRESH_LISTS.includes(method)) return undefined;
  const isReadonly = presentParts(type).some((part) => /^readonly |^Readonly/.test(catalog.checker.typeToString(part)));
  if (copier === undefined && !isReadonly) return undefined;
  requireSettled(node, catalog.checker);
  return (value) => shallowCopy(value, slot as Container);
}

function integerConversion(slot: Slot, place: ts.Node, { imports }: Context): Conversion {
  const name = slot.kind === "long" ? `${imports.reference(slot.type, place, "value")}.fromValue` : "BigInt";
  return (value) => `${name}(${value})`;
}

/** Whether every value of the type that is there at all is one that `fromPartial` would leave as it is. */
function isWhole(type: Type, slot: Slot, context: Context): boolean {
  const { catalog } = context;
  const parts = presentParts(type);
  const isFull = (held: Type, inner: Slot): boolean =>
    held.flags & TypeFlags.Never
      ? true
      : presentParts(held).length === partsOf(held).length && isWhole(held, inner, context);
  switch (slot.kind) {
    case "plain":
    case "json":
      return true;
    case "bigint":
      return parts.every(({ flags }) => flags & TypeFlags.BigIntLike);
    case "long":
      return parts.every((part) => part.getSymbol()?.name === "Long");
    case "message":
      return catalog.shapeOf(type) === slot.shape;
    case "oneof":
      return parts.every((part) => {
        const tag = catalog.checker.getTypeOfPropertyOfType(part, "$case");
        const chosen = tag?.isStringLiteralType() ? slot.cases.get(tag.value) : undefined;
        const value = chosen && catalog.checker.getTypeOfPropertyOfType(part, chosen.key);
        return chosen && value && isFull(value, chosen.slot);
      });
    default:
      return parts.every((part) => heldTypes(part, slot, context)?.every((held) => isFull(held, slot.element)));
  }
}

function heldTypes(type: Type, { kind }: Container, { catalog: { checker } }: Context): Type[] | undefined {
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return undefined;
  if (kind === "map") return type.isTypeReference() ? checker.getTypeArguments(type).slice(1) : undefined;
  const indexed = checker.getIndexInfosOfType(type).map(({ valueType }) => valueType);
  return kind === "list" ? indexed : [...indexed, ...checker.getTypeOfSymbol(checker.getPropertiesOfType(type))];
}
