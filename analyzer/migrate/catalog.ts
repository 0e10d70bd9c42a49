// Reads the keys and defaults of messages from ts-proto's own output, so that no option of it has to be known.
import * as ts from "typescript/ast";
import { type Checker, type Type, TypeFlags } from "typescript/sync";
import { readHeader } from "../../generator/emit/header.js";
import { isTsProtoOutput } from "../../generator/output/ts-proto-mark.js";
import { fieldsOf, Outline } from "../../generator/ts-proto/outline.js";
import { accessText, alternativesOf, isNullishType, nameOf, returnedLiteral } from "../../generator/ts-proto/syntax.js";

/** What a key holds, as far as `fromPartial` tells them apart. In `json`, `null` is a value. */
export type Slot =
  | { readonly kind: "plain" | "json" | "bigint" }
  | { readonly kind: "long"; readonly type: ts.Node }
  | { readonly kind: "message"; readonly shape: Shape }
  | Container
  | { readonly kind: "oneof"; readonly cases: ReadonlyMap<string, { readonly key: string; readonly slot: Slot }> };

export interface Container {
  readonly kind: "list" | "record" | "map";
  readonly element: Slot;
}

export interface ShapeKey {
  /** The same in every project that sees the message. */
  readonly id: string;
  readonly name: string;
  readonly slot: Slot;
  readonly type: ts.TypeNode;
  readonly isOptional: boolean;
  /** Its default, in the generated file. */
  readonly initial: ts.Expression | undefined;
}

export interface Shape {
  readonly name: ts.Identifier;
  readonly keys: readonly ShapeKey[];
  /** Under `usePrototypeForDefaults`, a key that was never set is not the object's own. */
  readonly inheritsDefaults: boolean;
}

export class Catalog {
  readonly checker: Checker;
  private readonly shapes = new Map<Type, Shape | undefined>();
  private readonly outlines = new Map<ts.SourceFile, Outline | undefined>();

  constructor(checker: Checker) {
    this.checker = checker;
  }

  /** The message that a type is, `null` and `undefined` aside. */
  shapeOf(type: Type | undefined): Shape | undefined {
    const [only, other] = type ? presentParts(type) : [];
    if (only === undefined || other !== undefined || !(only.flags & TypeFlags.Object)) return undefined;
    if (!this.shapes.has(only)) this.read(only);
    return this.shapes.get(only);
  }

  /** Only plain output has one. */
  outlineOf(file: ts.SourceFile): Outline | undefined {
    if (!this.outlines.has(file)) {
      const isPlain = isTsProtoOutput(file.text) && readHeader(file.text) === undefined;
      this.outlines.set(file, isPlain ? new Outline(file) : undefined);
    }
    return this.outlines.get(file);
  }

  private read(type: Type): void {
    this.shapes.set(type, undefined);
    const handle = type.getSymbol()?.declarations[0];
    if (handle?.kind !== ts.SyntaxKind.InterfaceDeclaration || /\.d\.[cm]?ts$/.test(handle.path)) return;
    const declaration = handle.resolve() as ts.InterfaceDeclaration;
    const file = declaration.getSourceFile();
    const outline = this.outlineOf(file);
    if (outline === undefined || !isMessage(declaration)) return;

    const { name } = declaration;
    const keys: ShapeKey[] = [];
    const inheritsDefaults = file.text.includes(`Object.create(createBase${name.text}(`);
    // Entered before its keys are read, since they may lead back to it.
    this.shapes.set(type, { name, keys, inheritsDefaults });
    const base = returnedLiteral(outline.createBase(name.text)?.body)?.properties.filter(ts.isPropertyAssignment);
    const fromPartial = outline.method(name.text, "fromPartial")?.getText() ?? "";
    const tag = declaration.members.filter(ts.isPropertySignatureDeclaration).filter((one) => nameOf(one) === "$type");
    for (const member of [...tag, ...fieldsOf(declaration)]) {
      const key = nameOf(member) ?? "";
      const keepsNull = fromPartial.includes(`${accessText("object", key)} === undefined`);
      const written = member.type as ts.TypeNode;
      keys.push({
        id: `${file.fileName} ${name.text}.${key}`,
        name: key,
        slot: keepsNull && written.getText().startsWith("any") ? { kind: "json" } : this.slotOf(written),
        type: written,
        isOptional: member.postfixToken !== undefined,
        initial: base?.find((property) => nameOf(property) === key)?.initializer,
      });
    }
  }

  private slotOf(written: ts.TypeNode): Slot {
    const alternatives = alternativesOf(written).filter((one) => !isNullishType(one));
    const [type] = alternatives;
    if (type === undefined) return { kind: "plain" };
    if (ts.isParenthesizedTypeNode(type) || ts.isTypeOperatorNode(type)) return this.slotOf(type.type);
    if (ts.isArrayTypeNode(type)) return { kind: "list", element: this.slotOf(type.elementType) };
    if (ts.isTypeLiteralNode(type)) {
      const [index] = type.members.filter(ts.isIndexSignatureDeclaration);
      if (index === undefined) return { kind: "oneof", cases: new Map(alternatives.map((one) => this.caseOf(one))) };
      const value = index.type as ts.TypeNode;
      return value.getText().startsWith("any") ? { kind: "plain" } : { kind: "record", element: this.slotOf(value) };
    }
    if (!ts.isTypeReferenceNode(type)) return { kind: type.getText() === "bigint" ? "bigint" : "plain" };
    const value = type.typeArguments?.[1];
    if (value !== undefined) return { kind: "map", element: this.slotOf(value) };
    const shape = this.shapeOf(this.checker.getTypeFromTypeNode(type));
    if (shape !== undefined) return { kind: "message", shape };
    return type.getText() === "Long" ? { kind: "long", type: type.typeName } : { kind: "plain" };
  }

  private caseOf(type: ts.TypeNode): [string, { key: string; slot: Slot }] {
    const [tag, value] = (type as ts.TypeLiteralNode).members.filter(ts.isPropertySignatureDeclaration);
    const name = tag?.type?.getText().slice(1, -1) ?? "";
    return [name, { key: (value && nameOf(value)) ?? "", slot: this.slotOf(value?.type as ts.TypeNode) }];
  }
}

export function partsOf(type: Type): readonly Type[] {
  return type.isUnionType() ? type.getTypes() : [type];
}

export function presentParts(type: Type): Type[] {
  return partsOf(type).filter(({ flags }) => !(flags & (TypeFlags.Undefined | TypeFlags.Null)));
}

/** The other interfaces are those of services and helpers. */
function isMessage({ name, members, typeParameters, heritageClauses }: ts.InterfaceDeclaration): boolean {
  if (typeParameters || heritageClauses || ["DataLoaders", "DataLoaderOptions"].includes(name.text)) return false;
  return members.every(ts.isPropertySignatureDeclaration);
}
