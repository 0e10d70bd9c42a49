// Tells which message a type, a key or a literal belongs to, in one project.
import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Symbol as TsSymbol, type Type, TypeFlags } from "typescript/async";
import { firstOf, memo } from "../../check/types/memo.js";
import { Messages } from "../../check/types/messages.js";
import { isOptional, Types } from "../../check/types/types.js";
import { fallbackAround, isUntypedPattern, ownKeys } from "./syntax.js";

/** Every answer is cached, and the questions of many files share their round trips to the compiler. */
export class MessageTypes {
  readonly types: Types;
  readonly messages: Messages;
  readonly #declaresMessage: (path: string) => boolean;

  constructor(checker: Checker, declaresMessage: (path: string) => boolean) {
    this.types = new Types(checker);
    this.messages = new Messages(this.types);
    this.#declaresMessage = declaresMessage;
  }

  /** The full name in a type's `$brand`. `Partial<Order>`, `Omit<Order, "id">` and the input of `sparse` have one too. */
  readonly brandOf = memo(async (type: Type): Promise<string | undefined> => {
    const brand = (await this.types.properties(type)).get("$brand");
    return brand && (await this.stringsOf(await this.types.of(brand)))[0];
  });

  /** The string literals among the alternatives of a type. */
  readonly stringsOf = memo(async (type: Type): Promise<string[]> => {
    return (await this.types.alternatives(type)).flatMap((one) => (one.isStringLiteralType() ? [one.value] : []));
  });

  /** The object types that a node's value may have. */
  async objectsAt(node: ts.Node): Promise<readonly Type[]> {
    return this.types.objects(await this.types.at(node));
  }

  /** The message that a key of this type belongs to, or would belong to if the schema still had it. */
  async ownerOf(type: Type, key: string): Promise<string | undefined> {
    const property = (await this.types.properties(type)).get(key);
    return property ? this.#declaringMessage(property) : this.brandOf(type);
  }

  /** `Pick<Order, "id">` has no brand, but its `id` is still declared in `Order`. */
  readonly #declaringMessage = memo((property: TsSymbol) =>
    firstOf(property.declarations, async (handle) => {
      if (handle.kind !== ts.SyntaxKind.PropertySignature || !this.#declaresMessage(handle.path)) return undefined;
      const declaration = await this.types.resolve(handle);
      return declaration && this.messageDeclaredBy(declaration.parent);
    }),
  );

  /** The full name of the message, if the node is its interface. */
  readonly messageDeclaredBy = memo(async (node: ts.Node) =>
    ts.isInterfaceDeclaration(node) ? this.brandOf(await this.types.at(node.name)) : undefined,
  );

  /** Whether a node's value has the key as a field of the message with this full name. */
  async isFieldOf(receiver: ts.Node, key: string, message: string): Promise<boolean> {
    const owners = await Promise.all((await this.objectsAt(receiver)).map((type) => this.ownerOf(type, key)));
    return owners.includes(message);
  }

  readonly #expected = new WeakMap<ts.Node, Promise<Type | undefined>>();

  /** The object type that a literal has to be where it stands. */
  expectedOf(literal: ts.ObjectLiteralExpression): Promise<Type | undefined> {
    const expected = this.#expected.get(literal) ?? this.#findExpected(literal);
    this.#expected.set(literal, expected);
    return expected;
  }

  async #findExpected(literal: ts.ObjectLiteralExpression): Promise<Type | undefined> {
    const { checker } = this.types;
    // The checker takes a hint from the left of `order ?? {}`, though nothing demands that `{}` be an order.
    const fallback = fallbackAround(literal);
    if (fallback && (isUntypedPattern(fallback) || !(await checker.getContextualType(fallback)))) return undefined;
    const type = await checker.getContextualType(literal);
    return type && this.alternativeFor(literal, type);
  }

  /** The member of a union, such as `Order | Refund | undefined`, that a literal is meant to be. A tie gives none. */
  async alternativeFor(literal: ts.ObjectLiteralExpression, union: Type): Promise<Type | undefined> {
    const candidates = await this.#declaredObjects(union);
    if (candidates.length <= 1) return candidates[0];
    const hasSpread = literal.properties.some(ts.isSpreadAssignment);
    const [own] = hasSpread ? await this.objectsAt(literal) : [];
    const keys = new Set(own ? (await this.types.properties(own)).keys() : ownKeys(literal));
    const ranked = await Promise.all(
      candidates.map(async (type) => {
        const properties = await this.types.properties(type);
        const takesAnyKey = (await this.types.indexed(type)) !== undefined;
        const foreign = takesAnyKey ? 0 : [...keys].filter((key) => !properties.has(key)).length;
        const missing = [...properties.values()].filter((one) => !isOptional(one) && !keys.has(one.name)).length;
        return { type, foreign, missing };
      }),
    );
    const [best, next] = ranked.sort((a, b) => a.foreign - b.foreign || a.missing - b.missing);
    return best?.foreign === next?.foreign && best?.missing === next?.missing ? undefined : best?.type;
  }

  /** Without arrays and promises. None at all if a literal fits as it is: `object`, or a type inferred from literals. */
  readonly #declaredObjects = memo(async (type: Type): Promise<Type[]> => {
    const [alternatives, objects] = await Promise.all([this.types.alternatives(type), this.types.objects(type)]);
    if (alternatives.some(({ flags }) => flags & TypeFlags.NonPrimitive)) return [];
    if ((await Promise.all(objects.map((one) => this.isLiteralType(one)))).includes(true)) return [];
    const contents = await Promise.all(objects.map(this.types.contents));
    return objects.filter((_, index) => !contents[index]?.length);
  });

  readonly symbolOf = memo((type: Type) => type.getSymbol());

  /** Whether the checker inferred the type from an object literal. */
  async isLiteralType(type: Type): Promise<boolean> {
    return (((await this.symbolOf(type))?.flags ?? 0) & SymbolFlags.ObjectLiteral) !== 0;
  }

  /** The keys that a literal is sure to have, spreads included. `undefined` if it spreads `any`. */
  async keysOf(literal: ts.ObjectLiteralExpression): Promise<Set<string> | undefined> {
    const own = ownKeys(literal);
    if (own.length === literal.properties.length) return new Set(own);
    const [first, ...others] = await Promise.all((await this.objectsAt(literal)).map(this.types.properties));
    const isSure = (key: string): boolean =>
      [first, ...others].every((properties) => properties?.has(key) && !isOptional(properties.get(key) as TsSymbol));
    return first && new Set([...own, ...[...first.keys()].filter(isSure)]);
  }
}
