// Finds the types that are marked `@proto`, and refuses those that cannot be.
import {
  type EnumDeclaration,
  type InterfaceDeclaration,
  isEnumDeclaration,
  isInterfaceDeclaration,
  isModuleBlock,
  isModuleDeclaration,
  isTypeAliasDeclaration,
  type Node,
  type SourceFile,
  SyntaxKind,
  type TypeAliasDeclaration,
} from "typescript/ast";
import type { Checker } from "typescript/async";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { NamedShape } from "./contents.js";
import type { DerivedFile } from "./schema.js";
import { shapeOf } from "./shapes.js";
import { membersOf, problem } from "./source.js";
import { tagOf } from "./tags.js";

type Marked = InterfaceDeclaration | TypeAliasDeclaration | EnumDeclaration;

export function markedIn(source: SourceFile, file: DerivedFile): Marked[] {
  const marked = withMark(source);
  if (marked.length === 0) {
    throw new InputError(
      `${displayPath(file.source)}: no type is marked. Put /** @proto */ above an exported interface or type.`,
    );
  }
  return marked.map((node) => {
    if (isEnumDeclaration(node)) return node;
    if (!isInterfaceDeclaration(node) && !isTypeAliasDeclaration(node)) {
      throw problem(node, "@proto marks an interface, a type alias or an enum.");
    }
    if (node.typeParameters) {
      throw problem(node, `${node.name.text} is generic. Mark an alias that fills in its parameters.`);
    }
    return node;
  });
}

export async function shapeOfMarked(checker: Checker, node: Marked): Promise<NamedShape> {
  const name = node.name.text;
  const members = await membersOf(await checker.getTypeAtLocation(node.name));
  const shape = await shapeOf(checker, members);
  if (shape.kind === "literals" || shape.kind === "object" || shape.kind === "union" || shape.kind === "enum")
    return shape;
  if (shape.kind === "other" && members.length > 1) throw problem(node, `cannot derive ${name}. ${shape.hint}`);
  throw problem(
    node,
    `${name} must be an object type, an enum, or a union of string literals or of object types. To pick a scalar, put @proto on the key.`,
  );
}

/** Also looks inside namespaces, so that a mark there is refused and not ignored. */
function withMark(parent: Node): Node[] {
  const marked: Node[] = [];
  parent.forEachChild((node) => {
    if (node.kind !== SyntaxKind.EndOfFile && tagOf(node, "proto") !== undefined) marked.push(node);
    else if (isModuleDeclaration(node) || isModuleBlock(node)) marked.push(...withMark(node));
  });
  return marked;
}
