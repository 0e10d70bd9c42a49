// Walks the marked types, and all that they hold.
import {
  isInterfaceDeclaration,
  isTypeAliasDeclaration,
  type Node,
  type SourceFile,
  type TypeAliasDeclaration,
} from "typescript/ast";
import { type Checker, SymbolFlags, type Type, type Symbol as TypeSymbol } from "typescript/sync";
import { InputError } from "../errors.js";
import type { ScalarName } from "../model/model.js";
import { shown } from "../paths.js";
import { findLiterals } from "./literals.js";
import { KEY_SCALARS, VALUE_SCALARS } from "./scalars.js";
import type { Container, DerivedEnum, DerivedField, DerivedFile, DerivedMessage, Origin, Value } from "./schema.js";
import { isUndefined, membersOf, type Shape, shapeOf } from "./shapes.js";
import { commentOf, Numbering, placeOf, problem, tagOf } from "./source.js";
import { fieldName, nestedTypeName, typeName, valueName } from "./spelling.js";

/** protoc allows no more. Only a generic type that keeps growing gets here. */
const DEEPEST = 30;

type Named = Node & { readonly name: Node };

/** Where a type is used. */
interface Use {
  readonly node: Node;
  readonly holder: DerivedMessage;
  readonly key: string;
  readonly container: Container;
}

export class Collector {
  private readonly checker: Checker;
  private readonly files = new Map<string, DerivedFile>();
  private readonly exported = new Map<Node, string>();
  private readonly messages = new Map<Type, DerivedMessage>();
  private readonly enums = new Map<Node, DerivedEnum>();
  private readonly byName = new Map<string, DerivedMessage | DerivedEnum>();

  constructor(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>) {
    this.checker = checker;
    for (const [source, file] of inputs) {
      this.files.set(source.fileName, file);
      const module = checker.getSymbolOfSourceFile(source.fileName);
      for (const symbol of module ? checker.getExportsOfModule(module) : []) {
        const target = symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        for (const node of declarationsOf(target))
          if (node.getSourceFile() === source) this.exported.set(node, symbol.name);
      }
    }
  }

  addMarked(source: SourceFile): void {
    const file = this.files.get(source.fileName) as DerivedFile;
    const marked = source.statements.filter((statement) => tagOf(statement, "proto") !== undefined);
    if (marked.length === 0) {
      throw new InputError(
        `${shown(file.source)}: no type is marked. Put /** @proto */ above an exported interface or type.`,
      );
    }
    for (const node of marked) {
      if (!isInterfaceDeclaration(node) && !isTypeAliasDeclaration(node))
        throw problem(node, "@proto marks an interface or a type alias.");
      const name = node.name.text;
      const exported = this.exported.get(node);
      if (exported === undefined) throw problem(node, `${name} is marked @proto, so it must be exported.`);
      if (node.typeParameters) throw problem(node, `${name} is generic. Mark an alias that fills in its parameters.`);
      const type = this.checker.getTypeAtLocation(node.name) as Type;
      const shape = shapeOf(this.checker, membersOf(type));
      if (shape.kind === "literals") this.enum(shape.literals, node, undefined);
      else if (shape.kind !== "object")
        throw problem(node, `${name} must be an object type or a union of string literals.`);
      else if (this.byName.get(typeName(name))?.place !== placeOf(node))
        this.message(type, typeName(name), file, node, { exported });
    }
  }

  private message(type: Type, name: string, file: DerivedFile, node: Node, origin: Origin): DerivedMessage {
    const message = this.declare<DerivedMessage>(name, file, node, { kind: "message", fields: [], origin });
    if (!this.messages.has(type)) this.messages.set(type, message);
    const numbering = new Numbering();
    for (const property of propertiesOf(type)) {
      const declaration = declarationsOf(property)[0] ?? node;
      const field = this.field(
        property,
        declaration,
        message,
        numbering.next(property.name, tagOf(declaration, "tag"), declaration),
      );
      const twin = message.fields.find((other) => other.name.replaceAll("_", "") === field.name.replaceAll("_", ""));
      if (twin) throw problem(declaration, `${field.key} and ${twin.key} are too alike to be two fields of a .proto.`);
      message.fields.push(field);
    }
    return message;
  }

  private field(property: TypeSymbol, node: Node, holder: DerivedMessage, number: number): DerivedField {
    const key = property.name;
    if (/^(__proto__|\$unknown)$|^__[@#]/.test(key)) throw problem(node, "this key cannot be a field.");
    const type = this.checker.getTypeOfSymbol(property) as Type;
    const members = membersOf(type);
    const mayBeUndefined = members.some(isUndefined) ? "undefined" : "always";
    const presence = property.flags & SymbolFlags.Optional ? "omittable" : mayBeUndefined;
    const shape = shapeOf(
      this.checker,
      members.filter((member) => !isUndefined(member)),
    );
    const base = {
      key,
      name: fieldName(key),
      number,
      place: placeOf(node),
      comment: commentOf(node),
      presence,
    } as const;
    const refuse = (hint: string): InputError =>
      problem(node, `cannot derive ${key}: ${this.checker.typeToString(type)}. ${hint}`);
    const contents = this.contents(shape, { node, holder, key, container: "value" }, refuse);
    if (presence === "always" || contents.container === "value") return { ...base, ...contents };
    const inner: DerivedField = {
      ...base,
      ...contents,
      key: "value",
      name: "value",
      number: 1,
      comment: "",
      presence: "always",
    };
    const name = `${holder.name}.${nestedTypeName(key)}${contents.mapKey ? "Map" : "List"}`;
    const own = { kind: "message" as const, fields: [inner], origin: { holder, key, as: "wrapper" as const } };
    return {
      ...base,
      container: "value",
      mapKey: undefined,
      value: this.declare<DerivedMessage>(name, holder.file, node, own),
    };
  }

  private contents(
    shape: Shape,
    use: Use,
    refuse: (hint: string) => InputError,
  ): Pick<DerivedField, "container" | "mapKey" | "value"> {
    const container = "element" in shape ? shape.kind : "value";
    const element = "element" in shape ? shapeOf(this.checker, membersOf(shape.element)) : shape;
    const key = "key" in shape ? shapeOf(this.checker, membersOf(shape.key)) : undefined;
    const keyChoices = key?.kind === "primitive" ? KEY_SCALARS[key.as] : undefined;
    if (key && !keyChoices) throw refuse("A map's key must be string, number, bigint or boolean.");
    if (element.kind === "other") throw refuse(element.hint);
    if ("element" in element)
      throw refuse("Protobuf has no lists or maps directly inside others: put an object between.");
    const choices = element.kind === "primitive" ? VALUE_SCALARS[element.as] : [];
    const picked = (tagOf(use.node, "proto") || undefined) as ScalarName | undefined;
    const pick = (from: readonly ScalarName[]): ScalarName =>
      (picked && from.includes(picked) ? picked : from[0]) as ScalarName;
    // On a map, `@proto` speaks of the values, or of the keys where it cannot mean the values.
    const picksKey = picked !== undefined && !choices.includes(picked);
    if (picksKey && !keyChoices?.includes(picked)) {
      throw refuse(
        `@proto ${picked} does not fit it${choices.length > 0 ? `: the choices are ${choices.join(", ")}` : ""}.`,
      );
    }
    const mapKey = picksKey ? picked : keyChoices?.[0];
    let value: Value;
    if (element.kind === "primitive") value = { kind: "scalar", scalar: pick(choices), as: element.as };
    else if (element.kind === "literals") value = this.enum(element.literals, use.node, use);
    else value = element.kind === "date" ? element : this.object(element.type, { ...use, container });
    return { container, mapKey, value };
  }

  private object(type: Type, { node, holder, key, container }: Use): DerivedMessage {
    const known = this.messages.get(type);
    if (known) return known;
    const [declaration] = declarationsOf(type.getAliasSymbol() ?? type.getSymbol());
    const isNamed =
      declaration &&
      (isInterfaceDeclaration(declaration) || isTypeAliasDeclaration(declaration)) &&
      !declaration.typeParameters;
    const held: Origin = { holder, key, as: container };
    if (!isNamed) {
      if (holder.name.split(".").length >= DEEPEST) throw problem(node, `the type of ${key} nests without end.`);
      return this.message(type, `${holder.name}.${nestedTypeName(key)}`, holder.file, node, held);
    }
    const exported = this.exported.get(declaration);
    const file = this.homeOf(declaration, holder.file);
    return this.message(type, typeName(declaration.name.text), file, declaration, exported ? { exported } : held);
  }

  private enum(wanted: ReadonlySet<string>, node: Node, use: Use | undefined): DerivedEnum {
    const { alias, literals } = findLiterals(
      this.checker,
      use ? ((node as { type?: Node }).type ?? node) : node,
      wanted,
    );
    const known = alias && this.enums.get(alias);
    if (known) return known;
    if (literals.length < wanted.size)
      throw problem(node, "the order of these literals is not written anywhere. Spell the union out.");
    const name = alias ? typeName(alias.name.text) : `${use?.holder.name}.${nestedTypeName(use?.key ?? "")}`;
    const numbering = new Numbering();
    const names = new Map<string, string>();
    const values = literals.map(({ text, node, tag }) => {
      const value = {
        literal: text,
        name: valueName(name, text),
        number: numbering.next(JSON.stringify(text), tag, node),
      };
      const twin = names.get(value.name);
      if (twin !== undefined) throw problem(node, `"${text}" and "${twin}" would both be ${value.name}.`);
      names.set(value.name, text);
      return value;
    });
    const file = alias ? this.homeOf(alias, use?.holder.file) : (use?.holder.file as DerivedFile);
    const enumeration = this.declare<DerivedEnum>(name, file, alias ?? node, { kind: "enum", values });
    if (alias) this.enums.set(alias, enumeration);
    return enumeration;
  }

  /** A type that is not marked goes where it is exported, or else where it is first used. */
  private homeOf(declaration: Named | TypeAliasDeclaration, user: DerivedFile | undefined): DerivedFile {
    const { fileName } = declaration.getSourceFile();
    const own = this.exported.has(declaration) ? this.files.get(fileName) : undefined;
    if (own || tagOf(declaration, "proto") === undefined || this.files.has(fileName))
      return own ?? (user as DerivedFile);
    throw problem(
      declaration,
      `${declaration.name.getText()} is marked @proto and used, so name ${shown(fileName)} in the same run.`,
    );
  }

  private declare<T extends DerivedMessage | DerivedEnum>(
    name: string,
    file: DerivedFile,
    node: Node,
    own: Omit<T, "name" | "file" | "place" | "comment" | "reserved">,
  ): T {
    const twin = this.byName.get(name);
    if (twin) throw problem(node, `this would be a second ${name} in the package. The first is at ${twin.place}.`);
    const comment = name.includes(".") ? "" : commentOf(node);
    const type = {
      ...own,
      name,
      file,
      place: placeOf(node),
      comment,
      reserved: { numbers: [], names: [] },
    } as unknown as T;
    this.byName.set(name, type);
    file.types.push(type);
    return type;
  }
}

function declarationsOf(symbol: TypeSymbol | undefined): Node[] {
  return symbol?.declarations.flatMap((handle) => handle.resolve() ?? []) ?? [];
}

/** Inherited ones first, so that adding to the end of a type renumbers nothing. */
function propertiesOf(type: Type): TypeSymbol[] {
  const inherited = (type.isClassOrInterface() ? (type.getBaseTypes() ?? []) : []).flatMap(propertiesOf);
  const own = new Map(type.getProperties().map((property) => [property.name, property]));
  return [...new Set([...inherited.map(({ name }) => name), ...own.keys()])].flatMap((name) => own.get(name) ?? []);
}
