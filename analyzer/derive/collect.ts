// Walks the marked types, and all that they hold.
import { isInterfaceDeclaration, isTypeAliasDeclaration, type Node, type SourceFile } from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/async";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { type Contents, contentsOf, type NamedShape } from "./contents.js";
import { markedIn, shapeOfMarked } from "./marked.js";
import type { Package } from "./package.js";
import { type Key, keysOf } from "./properties.js";
import type { Container, DerivedEnum, DerivedField, DerivedFile, DerivedMessage, Origin } from "./schema.js";
import { declarationsOf, membersOf, Numbering, placeOf, problem } from "./source.js";
import { fieldName, nestedTypeName, typeName } from "./spelling.js";
import { type DiscriminatedUnion, findCases, type WrittenCase } from "./unions.js";
import { findLiterals, writtenType } from "./written-order.js";

/** protoc allows no more. Only a generic type that keeps growing gets here. */
const DEEPEST = 30;

/** Where a type is used. */
interface Use {
  readonly node: Node;
  readonly parent: DerivedMessage;
  readonly key: string;
  readonly container: Container;
}

/** What a new message is called and where it goes. `node` is where its type is written. */
interface Placement {
  readonly name: string;
  readonly file: DerivedFile;
  readonly node: Node;
  readonly origin: Origin;
}

/** Adds messages and enums to the files of a package as it meets their types. */
export class Collector {
  private readonly checker: Checker;
  private readonly package: Package;
  private readonly messages = new Map<Type, DerivedMessage>();
  /** By their alias. One without an alias goes by the ids of its members. */
  private readonly unions = new Map<Node | string, DerivedMessage>();
  /** Where each message's type is written, and so where its type arguments are. */
  private readonly sites = new Map<DerivedMessage, Node>();

  constructor(checker: Checker, protoPackage: Package) {
    this.checker = checker;
    this.package = protoPackage;
  }

  async addMarked(source: SourceFile, file: DerivedFile): Promise<void> {
    for (const node of markedIn(source, file)) {
      const name = node.name.text;
      const shape = await shapeOfMarked(this.checker, node);
      const exported = this.package.exportOf(node);
      if (exported === undefined) {
        throw problem(node, `${name} is marked @proto, so it must be exported from the top of its file.`);
      }
      const placement = { name: typeName(name), file, node, origin: { exported } };
      if (shape.kind === "enum") await this.package.declaredEnum(shape.declaration, file);
      else if (shape.kind === "literals") {
        this.package.literalEnum(await findLiterals(this.checker, [node], shape.literals), node, { name, file });
      } else if (this.package.holds(placement.name, node)) continue;
      else if (shape.kind === "object") await this.message(shape.type, placement);
      else await this.oneof(node, shape.key, (await findCases(this.checker, shape, [node], node)).cases, placement);
    }
  }

  /** For a member of a union, `discriminant` is the key that the oneof's case stands for. */
  private async message(type: Type, placement: Placement, discriminant?: string): Promise<DerivedMessage> {
    const { node } = placement;
    const message = this.declare(placement);
    if (discriminant === undefined && !this.messages.has(type)) this.messages.set(type, message);
    const numbering = new Numbering();
    for (const key of await keysOf(this.checker, type, node)) {
      const declaration = key.declaration ?? node;
      const keyType = await this.checker.getTypeOfSymbol(key.property);
      // A member may rule out the keys of the others, as in `error?: never`.
      const isRuledOut =
        key.property.flags & SymbolFlags.Optional && keyType.flags & (TypeFlags.Undefined | TypeFlags.Never);
      if (discriminant !== undefined && (key.property.name === discriminant || isRuledOut)) continue;
      const number = numbering.next(key.property.name, key.tag, declaration);
      const field = await this.field(key, keyType, declaration, message, number);
      const twin = message.fields.find((other) => lowerCamel(other.name) === lowerCamel(field.name));
      if (twin) throw problem(declaration, `${field.key} and ${twin.key} are too alike to be two fields of a .proto.`);
      message.fields.push(field);
    }
    return message;
  }

  /** A message with one oneof, and within it a message for each case. `id` is its key in `unions`. */
  private async oneof(
    id: Node | string,
    key: string,
    cases: readonly WrittenCase[],
    placement: Placement,
  ): Promise<DerivedMessage> {
    const isTaken = cases.some(({ name }) => name === fieldName(key));
    const union = this.declare(placement, [], { key, name: fieldName(key) + (isTaken ? "_oneof" : "") });
    this.unions.set(id, union);
    const numbering = new Numbering();
    for (const { name, value: discriminant, type, node, tag } of cases) {
      const number = numbering.next(JSON.stringify(discriminant), tag, node);
      const own = {
        name: `${union.name}.${nestedTypeName(name)}`,
        file: union.file,
        node,
        origin: { union, discriminant },
      };
      const value = await this.message(type, own, key);
      const field = { key: lowerCamel(name), name, number, place: placeOf(node), comment: "" };
      union.fields.push({ ...field, presence: "always", container: "value", mapKey: undefined, value });
    }
    return union;
  }

  private declare(
    { name, file, node, origin }: Placement,
    fields: DerivedField[] = [],
    oneof?: DerivedMessage["oneof"],
  ): DerivedMessage {
    const message = this.package.declare<DerivedMessage>(name, file, node, { kind: "message", fields, origin, oneof });
    this.sites.set(message, node);
    return message;
  }

  private async field(
    { property, comment, picked }: Key,
    type: Type,
    node: Node,
    parent: DerivedMessage,
    number: number,
  ): Promise<DerivedField> {
    const key = property.name;
    if (/^(__proto__|\$unknown)$|^__[@#]/.test(key)) throw problem(node, "this key cannot be a field.");
    const members = await membersOf(type);
    const present = members.filter(({ flags }) => !(flags & TypeFlags.Undefined));
    const mayBeUndefined = present.length < members.length ? "undefined" : "always";
    const presence = property.flags & SymbolFlags.Optional ? "omittable" : mayBeUndefined;
    if (presence === "omittable" && key in Object.prototype) {
      throw problem(
        node,
        `every object inherits ${key}, so it cannot be left out. Write it with \`| undefined\`, not \`?\`.`,
      );
    }
    const base = { key, name: fieldName(key), number, place: placeOf(node), comment, presence } as const;
    const contents = await contentsOf(this.checker, present, picked, (shape, container) =>
      this.named(shape, { node, parent, key, container }),
    );
    if ("hint" in contents) {
      throw problem(node, `cannot derive ${key}: ${await this.checker.typeToString(type)}. ${contents.hint}`);
    }
    if (presence === "always" || contents.container === "value") return { ...base, ...contents };
    const inner = {
      ...base,
      ...contents,
      key: "value",
      name: "value",
      number: 1,
      comment: "",
      presence: "always",
    } as const;
    const name = `${parent.name}.${nestedTypeName(key)}${contents.mapKey ? "Map" : "List"}`;
    const value = this.declare({ name, file: parent.file, node, origin: { parent, key, as: "wrapper" } }, [inner]);
    return { ...base, container: "value", mapKey: undefined, value };
  }

  private async named(shape: NamedShape, use: Use): Promise<Pick<Contents, "value" | "subset">> {
    if (shape.kind === "object") return { value: await this.object(shape.type, use) };
    if (shape.kind === "union") return { value: await this.union(shape, use) };
    if (shape.kind === "literals") return { value: await this.literals(shape.literals, use) };
    const value = await this.package.declaredEnum(shape.declaration, use.parent.file);
    const subset = value.values.filter(({ literal }) => shape.literals.has(literal));
    return subset.length < value.values.length ? { value, subset } : { value };
  }

  private async object(type: Type, use: Use): Promise<DerivedMessage> {
    const known = this.messages.get(type);
    if (known) return known;
    const [declaration] = await declarationsOf((await type.getAliasSymbol()) ?? (await type.getSymbol()));
    return this.message(type, this.placementOf(declaration, use));
  }

  private async union(union: DiscriminatedUnion, use: Use): Promise<DerivedMessage> {
    const { alias, cases } = await findCases(this.checker, union, this.startsOf(use), use.node);
    const id = alias ?? union.cases.map(({ type }) => type.id).join();
    return this.unions.get(id) ?? this.oneof(id, union.key, cases, this.placementOf(alias, use));
  }

  private async literals(literals: ReadonlySet<string>, use: Use): Promise<DerivedEnum> {
    const { node, parent, key } = use;
    const unnamed = { name: `${parent.name}.${nestedTypeName(key)}`, file: parent.file };
    return this.package.literalEnum(await findLiterals(this.checker, this.startsOf(use), literals), node, unnamed);
  }

  /** A type with a name of its own stands at the top of the `.proto`, and any other in the message that uses it. */
  private placementOf(declaration: Node | undefined, { node, parent, key, container }: Use): Placement {
    const held: Origin = { parent, key, as: container };
    const isNamed =
      declaration &&
      (isInterfaceDeclaration(declaration) || isTypeAliasDeclaration(declaration)) &&
      !declaration.typeParameters;
    if (!isNamed) {
      if (parent.name.split(".").length >= DEEPEST) throw problem(node, `the type of ${key} nests without end.`);
      return { name: `${parent.name}.${nestedTypeName(key)}`, file: parent.file, node, origin: held };
    }
    const exported = this.package.exportOf(declaration);
    const file = this.package.homeOf(declaration, parent.file);
    return { name: typeName(declaration.name.text), file, node: declaration, origin: exported ? { exported } : held };
  }

  /** Where a union may be written: at the key, or among the type arguments of the type that has the key. */
  private startsOf({ node, parent }: Use): Node[] {
    const site = this.sites.get(parent) as Node;
    const own = isInterfaceDeclaration(site) ? (site.heritageClauses ?? []) : [site];
    const union = "union" in parent.origin ? [this.sites.get(parent.origin.union) as Node] : [];
    return [writtenType(node), ...own, ...union];
  }
}
