// Knows a message by its brand, or by the `@proto` tag of a derived type.
import {
  isInterfaceDeclaration,
  isLiteralTypeNode,
  isPropertySignatureDeclaration,
  isStringLiteral,
  isTypeLiteralNode,
  type Node,
  SyntaxKind,
} from "typescript/ast";
import { ObjectFlags, type Type } from "typescript/async";
import { firstOf, memo } from "./memo.js";
import { hasObjectFlag, isObject, isOptional, type Types } from "./types.js";

export interface Message {
  /** The full proto name, or a derived type's own. */
  readonly name: string;
  readonly type: Type;
  /** False for a derived type, which has no brand and is known by its `@proto` tag. */
  readonly isBranded: boolean;
  readonly fields: readonly string[];
  /** The fields whose keys have to be written. */
  readonly required: readonly string[];
}

export class Messages {
  readonly #types: Types;
  readonly #mayDeclareMessage: (path: string) => boolean;

  /** `mayDeclareMessage` saves asking for the JSDoc of the types in all other files. */
  constructor(types: Types, mayDeclareMessage: (path: string) => boolean = () => true) {
    this.#types = types;
    this.#mayDeclareMessage = mayDeclareMessage;
  }

  /** The message that a type is, or is made from: `Partial<Order>` and `Order & Extra` give `Order` too. */
  readonly underlying: (type: Type) => Promise<Message | undefined> = memo(async (type) => {
    if (!isObject(type) || (await this.#types.contents(type))) return undefined;
    const properties = await this.#types.properties(type);
    const brand = await this.#types.resolve(properties.get("$brand")?.declarations[0]);
    if (brand) return this.#branded(brand);
    if (type.isIntersectionType()) return firstOf(await type.getTypes(), this.underlying);
    const derived = await this.#derived(type);
    if (derived || !type.isMappedType()) return derived;
    const [source] = await type.getAliasTypeArguments();
    const message = source && (await this.underlying(source));
    // `Readonly` and `Partial` keep a derived type's fields; `Record<K, V>` and `Pick` are something else.
    return message?.fields.every((field) => properties.has(field)) ? message : undefined;
  });

  /** The message that a type is, with all its keys: `Order` and `Readonly<Order>`, but not `Partial<Order>`. */
  readonly of = memo(async (type: Type): Promise<Message | undefined> => {
    const message = await this.underlying(type);
    if (!message || message.type === type) return message;
    const properties = await this.#types.properties(type);
    const isLoosened = message.required.map((field) => properties.get(field)).some((key) => key && isOptional(key));
    return isLoosened ? undefined : message;
  });

  /** The message that a codec, of ours or of ts-proto, decodes. */
  readonly ofCodec = memo(async (type: Type): Promise<Message | undefined> => {
    if (!isObject(type)) return undefined;
    const properties = await this.#types.properties(type);
    const decode = properties.has("encode") ? properties.get("decode") : undefined;
    const decoded = decode && (await this.#types.result(await this.#types.of(decode)));
    return decoded && this.of(decoded);
  });

  /** The message that an interface or a type literal declares, if it has a brand. */
  async declaredBy(declaration: Node): Promise<Message | undefined> {
    const isBrand = (member: Node): boolean =>
      isPropertySignatureDeclaration(member) && member.name.getText().includes("$brand");
    const brand = declaration.forEachChild((member) => (isBrand(member) ? member : undefined));
    return brand && this.#branded(brand);
  }

  readonly #branded = memo(async (brand: Node): Promise<Message | undefined> => {
    if (!isPropertySignatureDeclaration(brand) || !brand.postfixToken) return undefined;
    const { parent, type: name } = brand;
    if (!name || !isLiteralTypeNode(name) || !isStringLiteral(name.literal)) return undefined;
    if (!isInterfaceDeclaration(parent) && !isTypeLiteralNode(parent)) return undefined;
    const fields = [...parent.members]
      .filter(isPropertySignatureDeclaration)
      .filter((member) => member.type?.kind !== SyntaxKind.NeverKeyword)
      .map((member) => ({ key: member.name.getText().replace(/["']/g, ""), isRequired: !member.postfixToken }))
      .filter(({ key }) => !isBookkeeping(key));
    return {
      name: name.literal.text,
      isBranded: true,
      type: await this.#types.at(isInterfaceDeclaration(parent) ? parent.name : parent),
      fields: fields.map(({ key }) => key),
      required: fields.filter(({ isRequired }) => isRequired).map(({ key }) => key),
    };
  });

  async #derived(type: Type): Promise<Message | undefined> {
    const symbol = await (hasObjectFlag(type, ObjectFlags.Interface) ? type.getSymbol() : type.getAliasSymbol());
    if (!symbol?.declarations.some(({ path }) => this.#mayDeclareMessage(path))) return undefined;
    if (!(await symbol.getJsDocTags(this.#types.checker)).some(({ name }) => name === "proto")) return undefined;
    const properties = [...(await this.#types.properties(type)).values()];
    return {
      name: symbol.name,
      isBranded: false,
      type,
      fields: properties.map(({ name }) => name),
      required: properties.filter((property) => !isOptional(property)).map(({ name }) => name),
    };
  }
}

/** Whether a key of a message is no field. */
export function isBookkeeping(key: string): boolean {
  return key === "$brand" || key === "$unknown" || key === "_unknownFields";
}
