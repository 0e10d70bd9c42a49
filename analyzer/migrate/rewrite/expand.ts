// Writes out what `fromPartial` does to a value, key by key, going by the value's declared type.
import type * as ts from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol, type Type } from "typescript/async";
import { accessText, keyText } from "../../../generator/ts-proto/syntax.js";
import type { Container, Shape, ShapeKey, Slot } from "../code/catalog.js";
import { mapInOrder } from "../code/in-order.js";
import { objectLiteral } from "../code/layout.js";
import { refuse } from "../code/refusal.js";
import {
  type Absence,
  absenceOfParts,
  concreteParts,
  isObject,
  isPresent,
  isPromise,
  isUntyped,
} from "../code/types.js";
import type { Context, Conversion } from "./context.js";
import { shallowCopy } from "./copier.js";
import { defaultOf } from "./defaults.js";
import { heldTypes, isReadonlyContainer, type Trust, WholeTest } from "./whole.js";

/** Past this many keys, a literal that was written by hand serves the reader better. */
const MOST_KEYS = 400;

/** A key of the message that the value's type has too. */
export interface KeyReading {
  readonly key: ShapeKey;
  /** Whether the value may lack the key altogether, as opposed to holding `undefined`. */
  readonly isOptional: boolean;
  /** Whether only some members of a union have it, so that it must be tested for before it is read. */
  readonly needsTest: boolean;
  /** Gives the code that reads the key from a value, and falls back on its default. */
  readonly read: Conversion;
}

/** Expands one expression of the user's, with all that it holds. */
export class Expansion {
  private readonly node: ts.Node;
  private readonly trust: Trust;
  private readonly context: Context;
  private readonly underWay: [Type | undefined, Shape][] = [];
  private keyCount = 0;

  constructor(node: ts.Node, trust: Trust, context: Context) {
    this.node = node;
    this.trust = trust;
    this.context = context;
  }

  /** Whether a value of these types needs no key added. */
  async isWhole(types: readonly Type[], slot: Slot): Promise<boolean> {
    const test = new WholeTest(this.context.catalog, this.trust);
    const passes = await test.passes(types, slot);
    if (passes && test.foundLookalike) this.context.reliesOnType(this.node);
    return passes;
  }

  /** What has to be done to a value of these types, if anything. */
  async convert(types: readonly Type[], slot: Slot): Promise<Conversion | undefined> {
    const { catalog, copier, imports } = this.context;
    const parts = (await concreteParts(types, catalog.checker)).filter(isPresent);
    if (await this.isWhole(parts, slot)) {
      if (copier?.needsCopy(slot)) return (value) => copier.copy(value, slot, this.node);
      const needsCopy = "element" in slot && (copier || (await isReadonlyContainer(parts, catalog.checker)));
      return needsCopy ? (value) => shallowCopy(value, slot) : undefined;
    }
    if (slot.kind === "message") return this.message(parts, slot.shape);
    if (slot.kind === "oneof") return this.oneof(parts, slot);
    if ("element" in slot) return this.container(parts, slot);
    const name =
      slot.kind === "long" ? `${await imports.reference(slot.type, this.node, "value")}.fromValue` : "BigInt";
    return (value) => `${name}(${value})`;
  }

  /** A literal with every key. With `mayBeAbsent` it also takes a missing value, as the argument of `create` may be. */
  async message(types: readonly Type[], shape: Shape, mayBeAbsent = false): Promise<Conversion> {
    const readings = await this.readings(types, shape, { mayBeAbsent });
    const properties = await mapInOrder(shape.keys, async (key): Promise<Conversion> => {
      const reading = readings.find((one) => one.key === key);
      const initial = reading && !reading.needsTest ? "" : await defaultOf(key, this.node, this.context);
      return (value) => {
        const test = `${mayBeAbsent ? `${value} && ` : ""}${JSON.stringify(key.name)} in ${value}`;
        const read = reading?.needsTest ? `${test} ? ${reading.read(value)} : ${initial}` : reading?.read(value);
        return `${keyText(key.name)}: ${read ?? initial}`;
      };
    });
    return (value) => objectLiteral(properties.map((property) => property(value)));
  }

  /** The message's keys that the types have. `isSpread` leaves out getters of a class, as a spread does. */
  async readings(
    types: readonly Type[],
    shape: Shape,
    { mayBeAbsent = false, isSpread = false, except = new Set<string>() },
  ): Promise<KeyReading[]> {
    const { checker } = this.context.catalog;
    const parts = (await concreteParts(types, checker)).filter(isPresent);
    for (const part of shape.keys.length > 0 ? parts : []) await this.requireKnownKeys(part);
    if (this.underWay.some(([type, outer]) => type === parts[0] && outer === shape)) {
      refuse(this.node, `holds a partial ${shape.name.text} within itself; write a function that completes it`);
    }
    this.keyCount += shape.keys.length;
    if (this.keyCount > MOST_KEYS) {
      refuse(this.node, `would take more than ${MOST_KEYS} keys to write out; build whole messages where it is made`);
    }
    this.context.reliesOnType(this.node);
    this.underWay.push([parts[0], shape]);
    const wanted = shape.keys.filter(({ name }) => name !== "$type" && !except.has(name));
    const readings = await mapInOrder(wanted, async (key): Promise<KeyReading[]> => {
      const properties = (await Promise.all(parts.map((part) => checker.getPropertyOfType(part, key.name)))).filter(
        (property): property is TsSymbol => property !== undefined && !(isSpread && isOnPrototype(property)),
      );
      if (properties.length === 0) return [];
      const needsTest = properties.length < parts.length;
      const isOptional = needsTest || properties.some(({ flags }) => flags & SymbolFlags.Optional);
      const read = await this.read(await checker.getTypeOfSymbol(properties), key, mayBeAbsent && !needsTest);
      return [{ key, isOptional, needsTest, read }];
    });
    this.underWay.pop();
    return readings.flat();
  }

  private async read(types: readonly Type[], key: ShapeKey, isChained: boolean): Promise<Conversion> {
    const access = (value: string): string =>
      isChained ? value + accessText("", key.name).replace(/^\.?/, "?.") : accessText(value, key.name);
    const declared = await this.absenceOf(types);
    const absence = isChained && declared === "never" ? "undefined" : declared;
    const convert = await this.convert(types, key.slot);
    if (absence === "never" || key.slot.kind === "json") return (value) => convert?.(access(value)) ?? access(value);
    const initial = await defaultOf(key, this.node, this.context);
    if (absence === "always") return () => initial;
    if (convert && key.slot.kind === "message" && absence === "undefined" && initial === "undefined") {
      return (value) => `${access(value)} && ${convert(access(value))}`;
    }
    return (value) => {
      const read = access(value);
      if (!convert) return initial === "undefined" && absence === "undefined" ? read : `${read} ?? ${initial}`;
      const isUnset = initial === "undefined" || initial === "null";
      return isUnset ? `${read} == null ? ${initial} : ${convert(read)}` : convert(`(${read} ?? ${initial})`);
    };
  }

  private async container(parts: readonly Type[], slot: Container): Promise<Conversion> {
    const types = await mapInOrder(
      parts,
      async (part) => (await heldTypes(part, slot, this.context.catalog.checker)) ?? this.refuseType(part),
    );
    const convert = (await this.convert(types.flat(), slot.element)) ?? ((item: string) => item);
    const held = await concreteParts(types.flat(), this.context.catalog.checker);
    const mayLack = absenceOfParts(held.filter((part) => !isUntyped(part))) !== "never";
    const item = convert("item");
    if (slot.kind === "list") {
      if (mayLack) refuse(this.node, "holds a list whose elements may be missing; filter those out first");
      return (value) => `${value}.map((item) => ${item.startsWith("{") ? `(${item})` : item})`;
    }
    // `fromPartial` leaves out an entry without a value.
    const entry = `[key, ${item}] as const`;
    const step = mayLack
      ? `flatMap(([key, item]) => item == null ? [] : [${entry}])`
      : `map(([key, item]) => ${entry})`;
    if (slot.kind === "map") return (value) => `new Map(Array.from(${value}).${step})`;
    return (value) => `Object.fromEntries(Object.entries(${value}).${step})`;
  }

  private async oneof(parts: readonly Type[], { cases }: Slot & { kind: "oneof" }): Promise<Conversion> {
    const { checker } = this.context.catalog;
    const branches = await mapInOrder(parts, async (part): Promise<Conversion> => {
      const tag = isObject(part) ? await checker.getTypeOfPropertyOfType(part, "$case") : undefined;
      const name = tag?.isStringLiteralType() ? tag.value : "";
      const { key, slot } = cases.get(name) ?? (await this.refuseType(part));
      const held = await checker.getTypeOfPropertyOfType(part, key);
      if (held === undefined) return () => "";
      const [absence, convert] = [await this.absenceOf([held]), await this.convert([held], slot)];
      return (value) => {
        const read = accessText(value, key);
        // `fromPartial` leaves a oneof unset when its case has no value.
        const test = `${value}.$case === "${name}"${absence === "never" ? "" : ` && ${read} != null`}`;
        return `${test} ? { $case: "${name}" as const, ${keyText(key)}: ${convert?.(read) ?? read} } : `;
      };
    });
    this.context.reliesOnType(this.node);
    return (value) => `(${branches.map((branch) => branch(value)).join("")}undefined)`;
  }

  private async absenceOf(types: readonly Type[]): Promise<Absence> {
    if (this.trust !== "types") return "null";
    const parts = await concreteParts(types, this.context.catalog.checker);
    return parts.some(isPresent) ? absenceOfParts(parts) : "always";
  }

  /** Refuses a type that does not list its keys, such as `any`, `object` or a record. */
  private async requireKnownKeys(type: Type): Promise<void> {
    if (!isObject(type)) await this.refuseType(type);
    if (await isPromise(type))
      refuse(this.node, "is a promise, so its keys are unknown; await it, and give its value a type");
    const [properties, index, symbol] = await Promise.all([
      type.getProperties(),
      type.getStringIndexType(),
      type.getSymbol(),
    ]);
    // The type `{}` takes any object, but the literal `{}` is empty.
    const isEmpty = ((symbol?.flags ?? 0) & (SymbolFlags.ObjectLiteral | SymbolFlags.Interface)) !== 0;
    if (index !== undefined || (properties.length === 0 && !isEmpty && !type.isMappedType()))
      await this.refuseType(type);
  }

  private async refuseType(type: Type): Promise<never> {
    const name = await this.context.catalog.checker.typeToString(type);
    const verb = this.underWay.length > 0 ? "holds a value" : "is";
    const shortened = name.length > 60 ? `${name.slice(0, 60)}…` : name;
    return refuse(
      this.node,
      `${verb} of type \`${shortened}\`, so its keys are unknown; give the value a type that names them`,
    );
  }
}

function isOnPrototype({ flags }: TsSymbol): boolean {
  return (flags & (SymbolFlags.Accessor | SymbolFlags.Method)) !== 0;
}
