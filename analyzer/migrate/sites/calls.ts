// Finds the uses of what hardened files lack: `create`, `fromPartial`, `DeepPartial` and `Exact`.
import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol as TsSymbol } from "typescript/async";
import { accessedKey, findAll, nameOf } from "../../../generator/ts-proto/syntax.js";
import { displayPath } from "../../../support/paths.js";
import type { Catalog } from "../code/catalog.js";
import { isRepeatable } from "../code/expressions.js";
import { refusedSite, type Site } from "./site.js";

const METHODS = ["create", "fromPartial"];
const PARTIAL_TYPES = ["DeepPartial", "Exact"];

export interface PartialUses {
  /** One for each use of a method. */
  readonly calls: Site[];
  readonly types: ts.TypeReferenceNode[];
}

export async function findPartialUses(file: ts.SourceFile, catalog: Catalog): Promise<PartialUses> {
  const mentions = findAll(file, (node): node is ts.Node => mayBePartialUse(node));
  const homes = await Promise.all(mentions.map(async (node) => homeOf(await symbolOf(node, catalog), catalog)));
  const calls = mentions.flatMap((node, index) => {
    const home = homes[index];
    return home && !ts.isTypeReferenceNode(node) ? [callSite(node, home, catalog)] : [];
  });
  const types = mentions.filter((_, index) => homes[index]).filter(ts.isTypeReferenceNode);
  return { calls: await Promise.all(calls), types };
}

async function callSite(node: ts.Node, home: ts.SourceFile, catalog: Catalog): Promise<Site> {
  const call = node.parent;
  if (!ts.isCallExpression(call) || call.expression !== node) {
    return refusedSite(
      node,
      "is not called here, so the keys that it gets are unknown; call it in an arrow function, and run migrate again",
    );
  }
  if (!isRepeatable(node) || node.getText().includes("?.") || call.questionDotToken) {
    return refusedSite(node, "is reached through code that a literal would not run; call it on the message's own name");
  }
  if (home.isDeclarationFile) {
    return refusedSite(
      node,
      `has its defaults hidden behind ${displayPath(home.fileName)}; add its source to the project`,
    );
  }
  const shape = await catalog.shapeOf(await catalog.checker.getTypeAtLocation(call));
  if (shape !== undefined) return { kind: "call", node: call, shape };
  return refusedSite(node, "may build more than one type of message; have the callers pass a whole message");
}

/** Goes by names alone, to keep the questions to the compiler few. */
function mayBePartialUse(node: ts.Node): boolean {
  if (ts.isTypeReferenceNode(node)) return PARTIAL_TYPES.includes(lastName(node.typeName).getText());
  if (ts.isBindingElement(node)) return METHODS.includes((node.propertyName ?? node.name)?.getText() ?? "");
  const isFree = ts.isIdentifier(node) && (node.parent as { name?: ts.Node }).name !== node;
  const name = isFree && !ts.isImportSpecifier(node.parent) ? node.text : (accessedKey(node) ?? "");
  return (!isFree && METHODS.includes(name)) || name.endsWith("Create") || name.endsWith("FromPartial");
}

/** The `b` of `a.b`. */
export function lastName(name: ts.EntityName): ts.Node {
  return ts.isQualifiedName(name) ? name.right : name;
}

async function symbolOf(node: ts.Node, { checker }: Catalog): Promise<TsSymbol | undefined> {
  if (ts.isBindingElement(node)) {
    const key = (node.propertyName ?? node.name)?.getText() ?? "";
    return checker.getPropertyOfType(await checker.getTypeAtLocation(node.parent), key);
  }
  const named = ts.isTypeReferenceNode(node) ? lastName(node.typeName) : node;
  const name = ts.isElementAccessExpression(named) ? named.argumentExpression : named;
  const symbol = await checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The generated file that declares a partial method or type. A field or an rpc named `create` is neither. */
async function homeOf(symbol: TsSymbol | undefined, catalog: Catalog): Promise<ts.SourceFile | undefined> {
  const declaration = await symbol?.declarations[0]?.resolve();
  if (declaration === undefined) return undefined;
  const file = declaration.getSourceFile();
  // Declaration files have lost the mark, but have ts-proto's helper types.
  const isGenerated = file.isDeclarationFile
    ? ["DeepPartial", "Builtin"].every((name) => file.statements.some((statement) => nameOf(statement) === name))
    : catalog.outlineOf(file) !== undefined;
  return isGenerated && (isPartialMethod(declaration) || ts.isTypeAliasDeclaration(declaration)) ? file : undefined;
}

/** Whether a declaration in ts-proto's output is a `create` or `fromPartial`, as a method or as a function. */
export function isPartialMethod(declaration: ts.Node): boolean {
  const parameter = (declaration as Partial<ts.FunctionDeclaration>).parameters?.[0];
  const hasName = /^(create|fromPartial)$|(Create|FromPartial)$/.test(nameOf(declaration) ?? "");
  return hasName && parameter !== undefined && ["base", "object", "_"].includes(nameOf(parameter) ?? "");
}
