// Finds the places in a user's file that the switch to hardened output would break.
import * as ts from "typescript/ast";
import type { API, Symbol as TsSymbol } from "typescript/sync";
import { SymbolFlags } from "typescript/sync";
import { accessedKey, findAll, nameOf } from "../../generator/ts-proto/syntax.js";
import { displayPath } from "../../support/paths.js";
import type { Catalog, Shape, ShapeKey } from "./catalog.js";
import { isOperation, isRepeatable } from "./expressions.js";
import { attempt, Refusal, refuse } from "./refusal.js";

export type Site =
  | { readonly kind: "call"; readonly node: ts.CallExpression; readonly shape: Shape }
  /** A plain literal that leaves out keys which are optional only until the switch. */
  | { readonly kind: "literal"; readonly node: ts.ObjectLiteralExpression; readonly missing: readonly ShapeKey[] }
  | { readonly kind: "refused"; readonly node: ts.Node; readonly refusal: Refusal };

const METHODS = ["create", "fromPartial"];
const PARTIAL_TYPES = ["DeepPartial", "Exact"];

export function findSites(file: ts.SourceFile, catalog: Catalog, api: API): Site[] {
  const sites = [...partialUses(file, catalog), ...incompleteLiterals(file, catalog, api)];
  return sites.sort((a, b) => a.node.getStart() - b.node.getStart() || b.node.end - a.node.end);
}

function partialUses(file: ts.SourceFile, catalog: Catalog): Site[] {
  const { checker } = catalog;
  const mentions = findAll(file, (node): node is ts.Node => mayBePartialUse(node));
  return mentions.flatMap((node): Site[] => {
    const home = homeOf(symbolOf(node, catalog), catalog);
    if (home === undefined) return [];
    const { parent } = node;
    const call = ts.isCallExpression(parent) && parent.expression === node ? parent : undefined;
    const site = attempt((): Site => {
      if (ts.isTypeReferenceNode(node)) refuse(node, "is gone after the switch; take a whole message instead");
      if (call === undefined) refuse(node, "is not called here, so the keys that it gets are unknown");
      if (!isRepeatable(node) || node.getText().includes("?.") || call.questionDotToken) {
        refuse(node, "is reached through code that a literal would not run");
      }
      if (home.isDeclarationFile) {
        refuse(node, `has its defaults hidden behind ${displayPath(home.fileName)}; add its source to the project`);
      }
      const shape = catalog.shapeOf(checker.getTypeAtLocation(call));
      return { kind: "call", node: call, shape: shape ?? refuse(node, "may build more than one type of message") };
    });
    return [site instanceof Refusal ? { kind: "refused", node, refusal: site } : site];
  });
}

/** Goes by names alone, to keep the questions to the compiler few. */
function mayBePartialUse(node: ts.Node): boolean {
  if (ts.isTypeReferenceNode(node)) return PARTIAL_TYPES.includes(lastName(node.typeName).getText());
  if (ts.isBindingElement(node)) return METHODS.includes((node.propertyName ?? node.name)?.getText() ?? "");
  const isFree = ts.isIdentifier(node) && (node.parent as { name?: ts.Node }).name !== node;
  const name = isFree && !ts.isImportSpecifier(node.parent) ? node.text : (accessedKey(node) ?? "");
  return (!isFree && METHODS.includes(name)) || name.endsWith("Create") || name.endsWith("FromPartial");
}

function lastName(name: ts.EntityName): ts.Node {
  return ts.isQualifiedName(name) ? name.right : name;
}

function symbolOf(node: ts.Node, { checker }: Catalog): TsSymbol | undefined {
  if (ts.isBindingElement(node)) {
    const key = (node.propertyName ?? node.name)?.getText() ?? "";
    return checker.getPropertyOfType(checker.getTypeAtLocation(node.parent), key);
  }
  const named = ts.isTypeReferenceNode(node) ? lastName(node.typeName) : node;
  const symbol = checker.getSymbolAtLocation(ts.isElementAccessExpression(named) ? named.argumentExpression : named);
  return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The generated file that declares a partial method or type. A field or an rpc named `create` is neither. */
function homeOf(symbol: TsSymbol | undefined, catalog: Catalog): ts.SourceFile | undefined {
  const declaration = symbol?.declarations[0]?.resolve();
  if (declaration === undefined) return undefined;
  const file = declaration.getSourceFile();
  // Declaration files have lost the mark, but have ts-proto's helper types.
  const isGenerated = file.isDeclarationFile
    ? ["DeepPartial", "Builtin"].every((name) => file.statements.some((statement) => nameOf(statement) === name))
    : catalog.outlineOf(file) !== undefined;
  if (!isGenerated) return undefined;
  const parameter = (declaration as Partial<ts.FunctionDeclaration>).parameters?.[0];
  const isPartialMethod = parameter !== undefined && ["base", "object", "_"].includes(nameOf(parameter) ?? "");
  return isPartialMethod || ts.isTypeAliasDeclaration(declaration) ? file : undefined;
}

function incompleteLiterals(file: ts.SourceFile, catalog: Catalog, api: API): Site[] {
  const literals = findAll(file, ts.isObjectLiteralExpression).filter(
    (node) =>
      node.properties.every((property) => nameOf(property) !== undefined) &&
      !(isOperation(node.parent, "=") && node.parent.left === node),
  );
  const types = api.batch(...literals.map((node) => catalog.checker.getContextualType.gen(node)));
  return literals.flatMap((node, index): Site[] => {
    const given = new Set(["$type", ...node.properties.map(nameOf)]);
    const missing = catalog.shapeOf(types[index])?.keys.filter(({ name }) => !given.has(name)) ?? [];
    return missing.length > 0 && missing.every((key) => key.isOptional) ? [{ kind: "literal", node, missing }] : [];
  });
}
