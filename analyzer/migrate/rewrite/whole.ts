// Decides whether a value of some type can stand in a hardened message as it is.
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/async";
import { alternativesOf } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, Container, Shape, Slot } from "../code/catalog.js";
import { everyInOrder } from "../code/in-order.js";
import { absenceOfParts, concreteParts, intersected, isObject, isPresent, isUntyped } from "../code/types.js";

/**
 * How far declared types are believed. Without `strictNullChecks` any key may be `undefined`, so only a message's own
 * type counts. After a cast from `any` or `unknown`, not even that does.
 */
export type Trust = "types" | "messages" | "nothing";

/** Tests whether types are whole messages, and notes if one only looked like it. */
export class WholeTest {
  /** Whether some value passed only because its type has the same keys as the message. */
  foundLookalike = false;
  private readonly catalog: Catalog;
  private readonly trust: Trust;
  private readonly underWay: [Type, Shape][] = [];

  constructor(catalog: Catalog, trust: Trust) {
    this.catalog = catalog;
    this.trust = trust;
  }

  /** Whether `fromPartial` would add nothing to any value of these types that is present. */
  async passes(types: readonly Type[], slot: Slot): Promise<boolean> {
    if (slot.kind === "plain" || slot.kind === "json") return true;
    const parts = await concreteParts(types, this.catalog.checker);
    return everyInOrder(parts.filter(isPresent), (part) => this.passesPart(part, slot));
  }

  private async passesPart(type: Type, slot: Slot): Promise<boolean> {
    const { checker } = this.catalog;
    if (slot.kind === "list" && slot.element.kind === "plain" && isUntyped(type)) return true;
    if ("element" in slot) {
      const held = await heldTypes(type, slot, checker);
      return held !== undefined && this.passesFilled(held, slot.element);
    }
    if (this.trust === "nothing") return false;
    if (slot.kind === "message") return this.passesMessage(type, slot.shape);
    if (slot.kind === "long") return (await type.getSymbol())?.name === "Long";
    if (slot.kind !== "oneof") return (type.flags & TypeFlags.BigIntLike) !== 0;
    const tag = await checker.getTypeOfPropertyOfType(type, "$case");
    const chosen = tag?.isStringLiteralType() ? slot.cases.get(tag.value) : undefined;
    const value = chosen && (await checker.getTypeOfPropertyOfType(type, chosen.key));
    return chosen !== undefined && value !== undefined && this.passesFilled([value], chosen.slot);
  }

  /** As `passes`, where a value must be present. */
  private async passesFilled(types: readonly Type[], slot: Slot): Promise<boolean> {
    const parts = await concreteParts(types, this.catalog.checker);
    return absenceOfParts(parts.filter((part) => !isUntyped(part))) === "never" && this.passes(parts, slot);
  }

  private async passesMessage(type: Type, shape: Shape): Promise<boolean> {
    if ((await this.catalog.shapeOf(type)) === shape) return true;
    if (this.underWay.some(([outer, its]) => outer === type && its === shape)) return true;
    const members = await Promise.all((await intersected(type)).map((member) => this.catalog.shapeOf(member)));
    this.underWay.push([type, shape]);
    const passes = members.includes(shape) || (await this.hasSameKeys(type, shape));
    this.underWay.pop();
    this.foundLookalike ||= passes;
    return passes;
  }

  private async hasSameKeys(type: Type, { keys }: Shape): Promise<boolean> {
    const { checker } = this.catalog;
    if (this.trust !== "types" || !isObject(type) || keys.length === 0) return false;
    if (((await type.getSymbol())?.flags ?? 0) & SymbolFlags.Class) return false;
    const properties = await checker.getPropertiesOfType(type);
    if (properties.length !== keys.length) return false;
    return everyInOrder(properties, async (property) => {
      const key = keys.find(({ name }) => name === property.name);
      const origin = await this.catalog.keyOf(property);
      // A key of another message brings that message's brand along.
      if (key === undefined || (origin ?? key) !== key) return false;
      // A key that stems from the message stops being optional with the switch, unless `Partial` made it so.
      if (property.flags & SymbolFlags.Optional && !(origin?.isOptional && !type.isMappedType())) return false;
      const parts = await concreteParts([await checker.getTypeOfSymbol(property)], checker);
      const absence = absenceOfParts(parts);
      const takesUndefined = key.isOptional || alternativesOf(key.type).some((one) => one.getText() === "undefined");
      if (absence === "null" || (absence === "undefined" && !takesUndefined)) return false;
      return !(await isReadonlyContainer(parts, checker)) && this.passes(parts, key.slot);
    });
  }
}

/** The types of the elements of a list, or of the values of a record or map. */
export async function heldTypes(type: Type, { kind }: Container, checker: Checker): Promise<Type[] | undefined> {
  if (!isObject(type)) return undefined;
  if (kind === "map") return type.isTypeReference() ? (await checker.getTypeArguments(type)).slice(1) : undefined;
  const indexed = (await checker.getIndexInfosOfType(type)).map(({ valueType }) => valueType);
  if (kind === "list") return indexed;
  const properties = await checker.getPropertiesOfType(type);
  return [...indexed, ...(await Promise.all(properties.map((property) => checker.getTypeOfSymbol(property))))];
}

/** Whether one of the types is a readonly list or map, which a message does not take. */
export async function isReadonlyContainer(parts: readonly Type[], checker: Checker): Promise<boolean> {
  const names = await Promise.all(parts.filter(isObject).map((part) => checker.typeToString(part)));
  return names.some((name) => /^readonly |^Readonly/.test(name));
}
