// Names what the generated files declare from within a user's file, and keeps that file's imports in step.
import { posix } from "node:path";
import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Symbol as TsSymbol } from "typescript/async";
import { type Edit, findAll, insert, nameOf, removeElement } from "../../../generator/ts-proto/syntax.js";
import { asSpecifier, isRelativeSpecifier } from "../../../support/paths.js";
import type { Catalog } from "../code/catalog.js";
import { refuse } from "../code/refusal.js";

interface Addition {
  readonly local: string;
  /** A specifier to put into this list, or else a whole statement. */
  readonly text: string;
  readonly into: ts.NamedImports | undefined;
}

interface Binding {
  readonly node: ts.Node;
  readonly local: string;
  readonly meaning: TsSymbol | undefined;
}

export class Imports {
  private readonly file: ts.SourceFile;
  private readonly catalog: Catalog;
  private readonly checker: Checker;
  private readonly declarations: ts.ImportDeclaration[];
  private readonly additions = new Map<TsSymbol, Addition>();
  private bindings: Promise<Binding[]> | undefined;

  constructor(file: ts.SourceFile, catalog: Catalog) {
    this.file = file;
    this.catalog = catalog;
    this.checker = catalog.checker;
    this.declarations = file.statements.filter(ts.isImportDeclaration);
  }

  /** How to write, at `place`, what `identifier` means in its generated file. */
  async reference(identifier: ts.Node, place: ts.Node, use: "type" | "value"): Promise<string> {
    const own = await this.checker.getSymbolAtLocation(identifier);
    const target =
      (await this.target(own)) ?? refuse(identifier, "cannot be resolved in the generated code; install its package");
    const origin = await own?.declarations[0]?.resolve();
    const isLibrary = origin !== undefined && (ts.isImportClause(origin) || ts.isImportEqualsDeclaration(origin));
    const name = isLibrary ? identifier.getText() : target.name;
    this.bindings ??= Promise.all(
      bindingsOf(this.file).map(async (node) => {
        const local = nameOf(node) ?? "";
        return { node, local, meaning: await this.meaningOf(local, node) };
      }),
    );
    for (const { node, local, meaning } of await this.bindings) {
      if (use === "value" && isTypeOnly(node)) continue;
      const isInNamespace = ts.isNamespaceImport(node) && (await this.exports(meaning, name, target));
      if (meaning !== target && !isInNamespace) continue;
      const isShadowed = (await this.meaningOf(local, place)) !== meaning;
      if (!isShadowed) return isInNamespace ? `${local}.${name}` : local;
    }
    const addition = this.additions.get(target) ?? (await this.addition(name, target, isLibrary ? origin : undefined));
    this.additions.set(target, addition);
    return addition.local;
  }

  /** Adds the imports that the rewritten file needs, and removes those that the rewrite left unused. */
  edits(rewritten: ts.SourceFile, lineEnd: string): Edit[] {
    const [before, after] = [usedNames(this.file), usedNames(rewritten)];
    const added = [...this.additions.values()].filter(({ local }) => after.has(local));
    const isUnused = ({ name }: ts.ImportSpecifier | ts.NamespaceImport): boolean =>
      before.has(name.text) && !after.has(name.text);
    const edits: Edit[] = [];
    for (const declaration of this.declarations) {
      const list = declaration.importClause?.namedBindings;
      if (list === undefined) continue;
      const elements = ts.isNamedImports(list) ? list.elements : [list];
      const more = added.filter(({ into }) => into === list).map(({ text }) => text);
      const kept = elements.findLast((element) => !isUnused(element));
      if (elements.length > 0 && !kept && more.length === 0 && !declaration.importClause?.name) {
        const end = declaration.end + (this.file.text.startsWith(lineEnd, declaration.end) ? lineEnd.length : 0);
        edits.push({ start: declaration.getStart(), end, text: "" });
      } else if (ts.isNamedImports(list)) {
        const last = list.elements.at(-1);
        // The end of the list goes as one, so that no comma is left behind.
        if (kept && last && kept !== last) edits.push({ start: kept.end, end: last.end, text: "" });
        edits.push(...list.elements.filter((one) => isUnused(one) && !(kept && one.pos > kept.pos)).map(removeElement));
        if (more.length > 0)
          edits.push(insert(kept?.end ?? list.elements.pos, `${kept ? "," : ""} ${more.join(", ")}`));
      }
    }
    const statements = added.filter(({ into }) => !into).map(({ text }) => text + lineEnd);
    const last = this.declarations.at(-1) ?? this.file.statements[0];
    if (last && statements.length > 0) {
      const lineAfter = this.file.text.indexOf("\n", last.end) + 1;
      const next = this.file.statements[this.file.statements.indexOf(last) + 1]?.getStart() ?? 0;
      const fitsAfter = ts.isImportDeclaration(last) && lineAfter > 0 && lineAfter <= next;
      edits.push(insert(fitsAfter ? lineAfter : last.getStart(), statements.join("")));
    }
    return edits;
  }

  private async addition(name: string, target: TsSymbol, libraryImport: ts.Node | undefined): Promise<Addition> {
    const taken = new Set(
      findAll(this.file, ts.isIdentifier)
        .filter(isOwnName)
        .map(({ text }) => text),
    );
    for (const { local } of this.additions.values()) taken.add(local);
    let local = name;
    for (let suffix = 2; taken.has(local); suffix++) local = `${name}${suffix}`;
    if (libraryImport !== undefined) {
      const statement = ts.isImportClause(libraryImport) ? libraryImport.parent : libraryImport;
      return { local, text: statement.getText().replace(name, local), into: undefined };
    }
    const specifier = local === name ? name : `${name} as ${local}`;
    const offers = await Promise.all(
      this.declarations.map(async (one) => this.exports(await this.moduleOf(one), name, target)),
    );
    const offering = this.declarations.filter((_, index) => offers[index]);
    const into = offering
      .map(({ importClause }) => importClause?.namedBindings)
      .find((list): list is ts.NamedImports => list !== undefined && ts.isNamedImports(list) && !isTypeOnly(list));
    if (into !== undefined) return { local, text: specifier, into };
    const module = offering[0] ? specifierOf(offering[0]) : await this.pathTo(target);
    return { local, text: `import { ${specifier} } from ${JSON.stringify(module)};`, into: undefined };
  }

  /** A specifier for a generated file, in the style of an import of another one, or else of any relative import. */
  private async pathTo(target: TsSymbol): Promise<string> {
    const home = (await target.declarations[0]?.resolve()) as ts.Node;
    const stem = home.getSourceFile().fileName.replace(/\.ts$/, "");
    const ending = (specifier: string): string => /\.[jt]s$/.exec(specifier)?.[0] ?? "";
    for (const declaration of this.declarations) {
      const specifier = specifierOf(declaration);
      const imported = (await (await this.moduleOf(declaration))?.declarations[0]?.resolve())?.getSourceFile();
      if (!imported || !this.catalog.outlineOf(imported)) continue;
      if (posix.basename(specifier, ending(specifier)) !== posix.basename(imported.fileName, ".ts")) continue;
      const path = posix.join(posix.dirname(specifier), posix.relative(posix.dirname(imported.fileName), stem));
      return (isRelativeSpecifier(specifier) ? asSpecifier(path) : path) + ending(specifier);
    }
    const sample = this.declarations.map(specifierOf).find(isRelativeSpecifier);
    if (sample === undefined)
      refuse(
        (home as ts.EnumDeclaration).name,
        "is needed, but nothing shows how to import it; import it in this file",
      );
    return asSpecifier(posix.relative(posix.dirname(this.file.fileName), stem)) + ending(sample);
  }

  private async meaningOf(local: string, place: ts.Node): Promise<TsSymbol | undefined> {
    const anything = SymbolFlags.Value | SymbolFlags.Type | SymbolFlags.Namespace;
    return this.target(await this.checker.resolveName(local, anything, place));
  }

  private moduleOf({ moduleSpecifier }: ts.ImportDeclaration): Promise<TsSymbol | undefined> {
    return this.checker.getSymbolAtLocation(moduleSpecifier);
  }

  private async exports(module: TsSymbol | undefined, name: string, target: TsSymbol): Promise<boolean> {
    return (
      module !== undefined && (await this.target(await this.checker.getMemberInModuleExports(module, name))) === target
    );
  }

  private async target(symbol: TsSymbol | undefined): Promise<TsSymbol | undefined> {
    return symbol && symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }
}

function bindingsOf({ statements }: ts.SourceFile): ts.Node[] {
  const named = statements.filter(ts.isImportDeclaration).flatMap(({ importClause }): ts.Node[] => {
    const list = importClause?.namedBindings;
    const elements = list === undefined ? [] : ts.isNamedImports(list) ? list.elements : [list];
    return [...(importClause?.name ? [importClause] : []), ...elements];
  });
  return [...named, ...statements.filter(ts.isImportEqualsDeclaration)];
}

function specifierOf({ moduleSpecifier }: ts.ImportDeclaration): string {
  return (moduleSpecifier as ts.StringLiteral).text;
}

function isTypeOnly(node: ts.Node): boolean {
  if (ts.isImportClause(node)) return node.phaseModifier === ts.SyntaxKind.TypeKeyword;
  if (ts.isImportEqualsDeclaration(node)) return node.isTypeOnly;
  return (ts.isImportSpecifier(node) && node.isTypeOnly) || isTypeOnly(node.parent);
}

/** Whether it names a variable or a type, as opposed to a property. */
function isOwnName(node: ts.Identifier): boolean {
  const { parent } = node;
  return !((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node);
}

function usedNames(file: ts.SourceFile): Set<string> {
  const code = file.statements.filter((statement) => !ts.isImportDeclaration(statement));
  return new Set(
    code.flatMap((statement) =>
      findAll(statement, ts.isIdentifier)
        .filter(isOwnName)
        .map(({ text }) => text),
    ),
  );
}
