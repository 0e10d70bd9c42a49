// `fromPartial` copies the messages that it is given, and a literal shares them. That shows only where code changes a
// message after it is built, so the copies are written out for just the keys that the code base changes somewhere.
import type * as ts from "typescript/ast";
import { accessText, alternativesOf, isNullishType, keyText } from "../../../generator/ts-proto/syntax.js";
import type { Container, Shape, ShapeKey, Slot } from "../code/catalog.js";
import { refuse } from "../code/refusal.js";

export function shallowCopy(value: string, { kind }: Container): string {
  return { list: `[...${value}]`, record: `{ ...${value} }`, map: `new Map(${value})` }[kind];
}

/** Refuses to spread a message that keeps its defaults on its prototype. */
export function requireOwnKeys(shape: Shape, spread: ts.Node): void {
  if (shape.inheritsDefaults)
    refuse(spread, "may keep its defaults on its prototype, which a spread leaves behind; write its keys out");
}

/** Writes the copies. */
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
