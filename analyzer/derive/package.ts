// The proto package that a run fills: which names are taken, and which file each type goes to.
import type { EnumDeclaration, Node, SourceFile } from "typescript/ast";
import type { Checker } from "typescript/async";
import { displayPath } from "../../support/paths.js";
import { enumValues } from "./enums.js";
import type { DerivedEnum, DerivedFile, DerivedMessage, EnumValue } from "./schema.js";
import { declarationsOf, Numbering, placeOf, problem, withoutAlias } from "./source.js";
import { literalWords, typeName, valueName } from "./spelling.js";
import { commentOf, tagOf } from "./tags.js";
import type { WrittenUnion } from "./written-order.js";

export class Package {
  private readonly files = new Map<string, DerivedFile>();
  private readonly exported = new Map<Node, string>();
  private readonly enums = new Map<Node, DerivedEnum>();
  /** The place of what holds each name. */
  private readonly taken = new Map<string, string>();

  private readonly checker: Checker;

  private constructor(checker: Checker) {
    this.checker = checker;
  }

  /** An empty package for these source files. */
  static async of(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>): Promise<Package> {
    const result = new Package(checker);
    for (const [source, file] of inputs) {
      result.files.set(source.fileName, file);
      const module = await checker.getSymbolOfSourceFile(source.fileName);
      for (const symbol of module ? await checker.getExportsOfModule(module) : []) {
        const declarations = await declarationsOf(await withoutAlias(checker, symbol));
        for (const node of declarations) if (node.getSourceFile() === source) result.exported.set(node, symbol.name);
      }
    }
    return result;
  }

  /** The name under which an input exports it. */
  exportOf(declaration: Node): string | undefined {
    return this.exported.get(declaration);
  }

  /** Whether this declaration has been given this name already. */
  holds(name: string, declaration: Node): boolean {
    return this.taken.get(name) === placeOf(declaration);
  }

  /** A type that is not marked goes where it is exported, or else where it is first used. */
  homeOf(declaration: Node & { readonly name: Node }, user: DerivedFile): DerivedFile {
    const { fileName } = declaration.getSourceFile();
    const own = this.exported.has(declaration) ? this.files.get(fileName) : undefined;
    if (own || tagOf(declaration, "proto") === undefined || this.files.has(fileName)) return own ?? user;
    throw problem(
      declaration,
      `${declaration.name.getText()} is marked @proto and used, so name ${displayPath(fileName)} in the same run.`,
    );
  }

  declare<T extends DerivedMessage | DerivedEnum>(
    name: string,
    file: DerivedFile,
    node: Node,
    own: Omit<T, "name" | "file" | "isAtHome" | "place" | "comment" | "reserved">,
  ): T {
    this.take(name, node);
    const comment = name.includes(".") ? "" : commentOf(node);
    const isAtHome = this.files.get(node.getSourceFile().fileName) === file;
    const common = { name, file, isAtHome, place: placeOf(node), comment, reserved: { numbers: [], names: [] } };
    const type = { ...own, ...common } as unknown as T;
    file.types.push(type);
    return type;
  }

  /** The enum for a union of string literals. `unnamed` says what it is called and where it goes if no alias stands for the literals. */
  literalEnum(source: WrittenUnion | undefined, node: Node, unnamed: Pick<DerivedEnum, "name" | "file">): DerivedEnum {
    if (!source) throw problem(node, "the order of these literals is not written anywhere. Spell the union out.");
    const { alias, members: literals } = source;
    const known = alias && this.enums.get(alias);
    if (known) return known;
    const name = alias ? typeName(alias.name.text) : unnamed.name;
    const numbering = new Numbering();
    const words = literalWords(literals.map(({ text }) => text));
    const values = literals.map(({ text, node, tag }, index) => ({
      literal: text,
      name: valueName(name, words[index] as string),
      number: numbering.next(JSON.stringify(text), tag, node),
    }));
    const file = alias ? this.homeOf(alias, unnamed.file) : unnamed.file;
    const enumeration = this.declareEnum(name, file, alias ?? node, values);
    if (alias) this.enums.set(alias, enumeration);
    return enumeration;
  }

  /** The enum for a TypeScript `enum` that the file `user` needs. */
  async declaredEnum(declaration: EnumDeclaration, user: DerivedFile): Promise<DerivedEnum> {
    const known = this.enums.get(declaration);
    if (known) return known;
    const values = await enumValues(this.checker, declaration);
    const enumeration = this.declareEnum(
      typeName(declaration.name.text),
      this.homeOf(declaration, user),
      declaration,
      values,
    );
    this.enums.set(declaration, enumeration);
    return enumeration;
  }

  private declareEnum(name: string, file: DerivedFile, node: Node, values: readonly EnumValue[]): DerivedEnum {
    const enumeration = this.declare<DerivedEnum>(name, file, node, { kind: "enum", values });
    // Values are named in the scope around their enum.
    for (const value of values) this.take(name.replace(/[^.]*$/, value.name), node);
    return enumeration;
  }

  private take(name: string, node: Node): void {
    const twin = this.taken.get(name);
    if (twin) throw problem(node, `this would be a second ${name} in the package. The first is at ${twin}.`);
    this.taken.set(name, placeOf(node));
  }
}
