// Walks the marked types, and all that they hold.
import {
  isInterfaceDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isTypeAliasDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
} from "typescript/ast";
import { type Checker, SymbolFlags, type Type } from "typescript/sync";
import type { ScalarName } from "../../generator/model/model.js";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { findLiterals, writtenType } from "./literals.js";
import { Package } from "./package.js";
import { type Key, keysOf } from "./properties.js";
import { KEY_SCALARS, VALUE_SCALARS } from "./scalars.js";
import type { Container, DerivedEnum, DerivedField, DerivedFile, DerivedMessage, Origin, Value } from "./schema.js";
import { isUndefined, membersOf, type Shape, shapeOf } from "./shapes.js";
import { declarationsOf, Numbering, placeOf, problem } from "./source.js";
import { fieldName, nestedTypeName, typeName } from "./spelling.js";
import { tagOf } from "./tags.js";

/** protoc allows no more. Only a generic type that keeps growing gets here. */
const DEEPEST = 30;

/** Where a type is used. */
interface Use {
  readonly node: Node;
  readonly holder: DerivedMessage;
  readonly key: string;
  readonly container: Container;
}

export class Collector {
  private readonly checker: Checker;
  private readonly package: Package;
  private readonly messages = new Map<Type, DerivedMessage>();
  /** Where each message's type is written, and so where its type arguments are. */
  private readonly sites = new Map<DerivedMessage, Node>();

  constructor(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>) {
    this.checker = checker;
    this.package = new Package(checker, inputs);
  }

  addMarked(source: SourceFile, file: DerivedFile): void {
    const marked = markedIn(source);
    if (marked.length === 0) {
      throw new InputError(
        `${displayPath(file.source)}: no type is marked. Put /** @proto */ above an exported interface or type.`,
      );
    }
    for (const node of marked) {
      if (!isInterfaceDeclaration(node) && !isTypeAliasDeclaration(node))
        throw problem(node, "@proto marks an interface or a type alias.");
      const name = node.name.text;
      if (node.typeParameters) throw problem(node, `${name} is generic. Mark an alias that fills in its parameters.`);
      const type = this.checker.getTypeAtLocation(node.name) as Type;
      const shape = shapeOf(this.checker, membersOf(type));
      if (shape.kind !== "literals" && shape.kind !== "object")
        throw problem(
          node,
          `${name} must be an object type or a union of string literals. To pick a scalar, put @proto on the key.`,
        );
      const exported = this.package.exportOf(node);
      if (exported === undefined)
        throw problem(node, `${name} is marked @proto, so it must be exported from the top of its file.`);
      if (shape.kind === "literals")
        this.package.enum(findLiterals(this.checker, [node], shape.literals), node, { name, file });
      else if (!this.package.holds(typeName(name), node)) this.message(type, typeName(name), file, node, { exported });
    }
  }

  private message(type: Type, name: string, file: DerivedFile, node: Node, origin: Origin): DerivedMessage {
    const message = this.package.declare<DerivedMessage>(name, file, node, { kind: "message", fields: [], origin });
    if (!this.messages.has(type)) this.messages.set(type, message);
    this.sites.set(message, node);
    const numbering = new Numbering();
    for (const key of keysOf(this.checker, type, node)) {
      const declaration = key.declaration ?? node;
      const number = numbering.next(key.property.name, key.tag, declaration);
      const field = this.field(key, declaration, message, number);
      const twin = message.fields.find((other) => lowerCamel(other.name) === lowerCamel(field.name));
      if (twin) throw problem(declaration, `${field.key} and ${twin.key} are too alike to be two fields of a .proto.`);
      message.fields.push(field);
    }
    return message;
  }

  private field({ property, comment, picked }: Key, node: Node, holder: DerivedMessage, number: number): DerivedField {
    const key = property.name;
    if (/^(__proto__|\$unknown)$|^__[@#]/.test(key)) throw problem(node, "this key cannot be a field.");
    const type = this.checker.getTypeOfSymbol(property) as Type;
    const members = membersOf(type);
    const mayBeUndefined = members.some(isUndefined) ? "undefined" : "always";
    const presence = property.flags & SymbolFlags.Optional ? "omittable" : mayBeUndefined;
    if (presence === "omittable" && key in Object.prototype)
      throw problem(
        node,
        `every object inherits ${key}, so it cannot be left out. Write it with \`| undefined\`, not \`?\`.`,
      );
    const shape = shapeOf(
      this.checker,
      members.filter((member) => !isUndefined(member)),
    );
    const base = { key, name: fieldName(key), number, place: placeOf(node), comment, presence } as const;
    const refuse = (hint: string): InputError =>
      problem(node, `cannot derive ${key}: ${this.checker.typeToString(type)}. ${hint}`);
    const contents = this.contents(
      shape,
      { node, holder, key, container: "value" },
      (picked || undefined) as ScalarName | undefined,
      refuse,
    );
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
      value: this.package.declare<DerivedMessage>(name, holder.file, node, own),
    };
  }

  private contents(
    shape: Shape,
    use: Use,
    picked: ScalarName | undefined,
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
    else if (element.kind === "literals") value = this.enum(element.literals, use);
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
    const exported = this.package.exportOf(declaration);
    const file = this.package.homeOf(declaration, holder.file);
    return this.message(type, typeName(declaration.name.text), file, declaration, exported ? { exported } : held);
  }

  private enum(literals: ReadonlySet<string>, { node, holder, key }: Use): DerivedEnum {
    const site = this.sites.get(holder) as Node;
    const starts = [writtenType(node), ...(isInterfaceDeclaration(site) ? (site.heritageClauses ?? []) : [site])];
    const unnamed = { name: `${holder.name}.${nestedTypeName(key)}`, file: holder.file };
    return this.package.enum(findLiterals(this.checker, starts, literals), node, unnamed);
  }
}

/** Those inside a namespace too, so that they are refused and not passed over. */
function markedIn(parent: Node): Node[] {
  const marked: Node[] = [];
  parent.forEachChild((node) => {
    if (node.kind !== SyntaxKind.EndOfFile && tagOf(node, "proto") !== undefined) marked.push(node);
    else if (isModuleDeclaration(node) || isModuleBlock(node)) marked.push(...markedIn(node));
  });
  return marked;
}
