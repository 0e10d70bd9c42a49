// The proto package that a run fills: which names are taken, and which file each type goes to.
import type { Node, SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import { displayPath } from "../../support/paths.js";
import type { LiteralSource } from "./literals.js";
import type { DerivedEnum, DerivedFile, DerivedMessage } from "./schema.js";
import { declarationsOf, Numbering, placeOf, problem, withoutAlias } from "./source.js";
import { literalWords, typeName, valueName } from "./spelling.js";
import { commentOf, tagOf } from "./tags.js";

export class Package {
  private readonly files = new Map<string, DerivedFile>();
  private readonly exported = new Map<Node, string>();
  private readonly enums = new Map<Node, DerivedEnum>();
  /** The place of what holds each name. */
  private readonly taken = new Map<string, string>();

  constructor(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>) {
    for (const [source, file] of inputs) {
      this.files.set(source.fileName, file);
      const module = checker.getSymbolOfSourceFile(source.fileName);
      for (const symbol of module ? checker.getExportsOfModule(module) : []) {
        for (const node of declarationsOf(withoutAlias(checker, symbol)))
          if (node.getSourceFile() === source) this.exported.set(node, symbol.name);
      }
    }
  }

  /** The name under which an input exports it. */
  exportOf(declaration: Node): string | undefined {
    return this.exported.get(declaration);
  }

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

  /** `unnamed` says what it is called and where it goes if no alias stands for the literals. */
  enum(source: LiteralSource | undefined, node: Node, unnamed: Pick<DerivedEnum, "name" | "file">): DerivedEnum {
    if (!source) throw problem(node, "the order of these literals is not written anywhere. Spell the union out.");
    const { alias, literals } = source;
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
    const enumeration = this.declare<DerivedEnum>(name, file, alias ?? node, { kind: "enum", values });
    // Values are named in the scope around their enum.
    for (const value of values) this.take(name.replace(/[^.]*$/, value.name), alias ?? node);
    if (alias) this.enums.set(alias, enumeration);
    return enumeration;
  }

  private take(name: string, node: Node): void {
    const twin = this.taken.get(name);
    if (twin) throw problem(node, `this would be a second ${name} in the package. The first is at ${twin}.`);
    this.taken.set(name, placeOf(node));
  }
}
