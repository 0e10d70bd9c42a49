// Reads the keys and defaults of messages from ts-proto's own output, so that no option of it has to be known.
import * as ts from "typescript/ast";
import { type Checker, type Symbol as TsSymbol, type Type, TypeFlags } from "typescript/async";
import { readHeader } from "../../../generator/emit/header.js";
import { isTsProtoOutput } from "../../../generator/output/ts-proto-mark.js";
import { fieldsOf, Outline } from "../../../generator/ts-proto/outline.js";
import {
  accessText,
  alternativesOf,
  isNullishType,
  nameOf,
  returnedLiteral,
} from "../../../generator/ts-proto/syntax.js";
import { mapInOrder } from "./in-order.js";
import { intersected, presentParts } from "./types.js";

/** What a key holds, as far as `fromPartial` tells them apart. In `json`, `null` is a value. */
export type Slot =
  | { readonly kind: "plain" | "json" | "bigint" }
  | { readonly kind: "long"; readonly type: ts.Node }
  | { readonly kind: "message"; readonly shape: Shape }
  | Container
  | { readonly kind: "oneof"; readonly cases: ReadonlyMap<string, { readonly key: string; readonly slot: Slot }> };

/** A repeated field, or a map as a plain object or as a `Map`. */
export interface Container {
  readonly kind: "list" | "record" | "map";
  readonly element: Slot;
}

/** A key of a message's interface. */
export interface ShapeKey {
  /** The same in every project that sees the message. */
  readonly id: string;
  readonly name: string;
  readonly owner: Shape;
  readonly slot: Slot;
  readonly type: ts.TypeNode;
  readonly isOptional: boolean;
  /** Its default, in the generated file. */
  readonly initial: ts.Expression | undefined;
}

/** A message, as ts-proto declares it. */
export interface Shape {
  readonly name: ts.Identifier;
  readonly keys: readonly ShapeKey[];
  /** Under `usePrototypeForDefaults`, a key that was never set is not the object's own. */
  readonly inheritsDefaults: boolean;
}

/** The messages that one project sees. */
export class Catalog {
  readonly checker: Checker;
  private readonly shapes = new Map<ts.Node, Shape>();
  private readonly outlines = new Map<ts.SourceFile, Outline | undefined>();
  /** Messages are read one after another, so that nobody is handed one whose keys are still being read. */
  private reading: Promise<unknown> = Promise.resolve();

  constructor(checker: Checker) {
    this.checker = checker;
  }

  /** The message that a type is, `null` and `undefined` aside. */
  async shapeOf(type: Type | undefined): Promise<Shape | undefined> {
    const declaration = await this.declarationOf(type);
    return declaration && this.shapeAt(declaration);
  }

  /** The message of which a type is ts-proto's `DeepPartial`. */
  async partialOf(type: Type | undefined): Promise<Shape | undefined> {
    const [only, other] = await presentParts(type);
    for (const part of only && !other ? await intersected(only) : []) {
      if (!part.isMappedType() || !(await this.generatedNode(await part.getSymbol()))) continue;
      const [property] = await part.getProperties();
      const key = property && (await this.keyOf(property));
      if (key) return key.owner;
    }
    return undefined;
  }

  /** The key of a message that a property stems from, also through `Pick`, `Omit` or a spread. */
  async keyOf(property: TsSymbol): Promise<ShapeKey | undefined> {
    if (property.declarations[0]?.kind !== ts.SyntaxKind.PropertySignature) return undefined;
    const parent = (await this.generatedNode(property))?.parent;
    if (parent === undefined || !isMessage(parent)) return undefined;
    return (await this.shapeAt(parent)).keys.find(({ name }) => name === property.name);
  }

  /** Gives `undefined` unless plain ts-proto wrote the file. */
  outlineOf(file: ts.SourceFile): Outline | undefined {
    if (!this.outlines.has(file)) this.outlines.set(file, isPlainOutput(file.text) ? new Outline(file) : undefined);
    return this.outlines.get(file);
  }

  /** The declaration of a symbol, if it stands in plain ts-proto's output. */
  private async generatedNode(symbol: TsSymbol | undefined): Promise<ts.Node | undefined> {
    const handle = symbol?.declarations[0];
    const node = handle && !/\.d\.[cm]?ts$/.test(handle.path) ? await handle.resolve() : undefined;
    return node && this.outlineOf(node.getSourceFile()) ? node : undefined;
  }

  private async declarationOf(type: Type | undefined): Promise<ts.InterfaceDeclaration | undefined> {
    const [only, other] = await presentParts(type);
    if (only === undefined || other !== undefined || !(only.flags & TypeFlags.Object)) return undefined;
    const symbol = await only.getSymbol();
    const handle = symbol?.declarations.find(({ kind }) => kind === ts.SyntaxKind.InterfaceDeclaration);
    const node = handle && !/\.d\.[cm]?ts$/.test(handle.path) ? await handle.resolve() : undefined;
    return node && isMessage(node) && this.outlineOf(node.getSourceFile()) ? node : undefined;
  }

  private shapeAt(declaration: ts.InterfaceDeclaration): Promise<Shape> {
    const shape = this.reading.then(() => this.read(declaration));
    this.reading = shape;
    return shape;
  }

  private async read(declaration: ts.InterfaceDeclaration): Promise<Shape> {
    const known = this.shapes.get(declaration);
    if (known) return known;
    const { name } = declaration;
    const file = declaration.getSourceFile();
    const outline = this.outlineOf(file) as Outline;
    const keys: ShapeKey[] = [];
    const owner = { name, keys, inheritsDefaults: file.text.includes(`Object.create(createBase${name.text}(`) };
    // Entered before its keys are read, since they may lead back to it.
    this.shapes.set(declaration, owner);
    const base = returnedLiteral(outline.createBase(name.text)?.body)?.properties.filter(ts.isPropertyAssignment);
    const fromPartial = outline.method(name.text, "fromPartial")?.getText() ?? "";
    const tag = declaration.members.filter(ts.isPropertySignatureDeclaration).filter((one) => nameOf(one) === "$type");
    for (const member of [...tag, ...fieldsOf(declaration)]) {
      const key = nameOf(member) ?? "";
      const keepsNull = fromPartial.includes(`${accessText("object", key)} === undefined`);
      const written = member.type as ts.TypeNode;
      keys.push({
        id: keyId(declaration, key),
        name: key,
        owner,
        slot: keepsNull && written.getText().startsWith("any") ? { kind: "json" } : await this.slotOf(written),
        type: written,
        isOptional: member.postfixToken !== undefined,
        initial: base?.find((property) => nameOf(property) === key)?.initializer,
      });
    }
    return owner;
  }

  private async slotOf(written: ts.TypeNode): Promise<Slot> {
    const alternatives = alternativesOf(written).filter((one) => !isNullishType(one));
    const [type] = alternatives;
    if (type === undefined) return { kind: "plain" };
    if (ts.isParenthesizedTypeNode(type) || ts.isTypeOperatorNode(type)) return this.slotOf(type.type);
    if (ts.isArrayTypeNode(type)) return { kind: "list", element: await this.slotOf(type.elementType) };
    if (ts.isTypeLiteralNode(type)) {
      const [index] = type.members.filter(ts.isIndexSignatureDeclaration);
      if (index === undefined) {
        return { kind: "oneof", cases: new Map(await mapInOrder(alternatives, (one) => this.caseOf(one))) };
      }
      const value = index.type as ts.TypeNode;
      if (value.getText().startsWith("any")) return { kind: "plain" };
      return { kind: "record", element: await this.slotOf(value) };
    }
    if (!ts.isTypeReferenceNode(type)) return { kind: type.getText() === "bigint" ? "bigint" : "plain" };
    const value = type.typeArguments?.[1];
    if (value !== undefined) return { kind: "map", element: await this.slotOf(value) };
    const declaration = await this.declarationOf(await this.checker.getTypeFromTypeNode(type));
    if (declaration !== undefined) return { kind: "message", shape: await this.read(declaration) };
    return type.getText() === "Long" ? { kind: "long", type: type.typeName } : { kind: "plain" };
  }

  private async caseOf(type: ts.TypeNode): Promise<[string, { key: string; slot: Slot }]> {
    const [tag, value] = (type as ts.TypeLiteralNode).members.filter(ts.isPropertySignatureDeclaration);
    const name = tag?.type?.getText().slice(1, -1) ?? "";
    return [name, { key: (value && nameOf(value)) ?? "", slot: await this.slotOf(value?.type as ts.TypeNode) }];
  }
}

/** Whether ts-proto wrote the file, and strictproto did not harden it. */
export function isPlainOutput(text: string): boolean {
  return isTsProtoOutput(text) && readHeader(text) === undefined;
}

/** Names a key in a way that is the same in every project, before and after the switch. */
export function keyId(message: ts.InterfaceDeclaration, key: string): string {
  return `${message.getSourceFile().fileName} ${message.name.text}.${key}`;
}

/** Tells a message from the interfaces of ts-proto's services and helpers. */
export function isMessage(node: ts.Node): node is ts.InterfaceDeclaration {
  if (!ts.isInterfaceDeclaration(node) || node.typeParameters || node.heritageClauses) return false;
  if (["DataLoaders", "DataLoaderOptions"].includes(node.name.text)) return false;
  return node.members.every(ts.isPropertySignatureDeclaration);
}
