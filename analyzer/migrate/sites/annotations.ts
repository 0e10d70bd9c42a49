// Decides what becomes of the types that the switch takes away or changes: `DeepPartial<T>` and `Required<T>`.
import * as ts from "typescript/ast";
import { findAll, nameOf } from "../../../generator/ts-proto/syntax.js";
import type { Catalog, Shape } from "../code/catalog.js";
import { absenceOf, isFunction, unwrap } from "../code/expressions.js";
import { everyInOrder } from "../code/in-order.js";
import { isObject, presentParts } from "../code/types.js";
import { targetsOf } from "../code/writes.js";
import { lastName } from "./calls.js";
import type { Handler } from "./requests.js";
import { refusedSite, type Site } from "./site.js";

/** A value that is assigned to a variable or passed for a parameter, with the catalog of the project that holds it. */
export interface Source {
  readonly node: ts.Node;
  readonly catalog: Catalog;
}

/** What surrounds a `DeepPartial` in its file and in the code base. */
export interface Surroundings {
  readonly catalog: Catalog;
  readonly handlers: readonly Handler[];
  /** The expressions that go straight into `fromPartial`, seen or unseen. */
  readonly completed: ReadonlySet<ts.Node>;
  callersOf(parameter: ts.Node): readonly Source[];
}

/** What becomes of one `DeepPartial`. */
export interface Retyping {
  readonly site: Site;
  /** Set if the site is the type of a variable or parameter, which becomes this message. */
  readonly whole?: { readonly declaration: Declaration; readonly shape: Shape; readonly uses: readonly ts.Node[] };
}

type Declaration = ts.ParameterDeclaration | ts.VariableDeclaration;

/** Replaces a `DeepPartial` where that changes no behaviour, and refuses it elsewhere. */
export async function retypePartial(node: ts.TypeReferenceNode, around: Surroundings): Promise<Retyping> {
  const { catalog, handlers } = around;
  const refused = (remedy: string): Retyping => ({ site: refusedSite(node, `is gone after the switch; ${remedy}`) });
  const [argument] = node.typeArguments ?? [];
  if (argument === undefined || lastName(node.typeName).getText() === "Exact")
    return refused("take a whole message instead");
  const text = argument.getText();
  const shape = await catalog.shapeOf(await catalog.checker.getTypeFromTypeNode(argument));
  if (shape === undefined) {
    if (await isFlat(argument, catalog)) return { site: { kind: "type", node, text: `Partial<${text}>` } };
    return refused("take whole messages, or declare a type of your own for the partial value");
  }
  const isReply = ({ node: { type }, reply }: Handler): boolean =>
    reply === shape && type !== undefined && type.pos <= node.pos && node.end <= type.end;
  if (handlers.some(isReply)) return { site: { kind: "type", node, text } };

  const declaration = node.parent;
  if (ts.isParameterDeclaration(declaration) || ts.isVariableDeclaration(declaration)) {
    const uses = await usesOf(declaration, catalog);
    if (uses && (await everyInOrder(uses, (use) => ignoresAddedKeys(use, declaration, shape, around)))) {
      const review = `\`${nameOf(declaration)}\` is now a whole ${text}; callers outside the project have to give every key too`;
      return {
        site: { kind: "type", node, text, review: ts.isParameterDeclaration(declaration) ? review : undefined },
        whole: { declaration, shape, uses },
      };
    }
  }
  return refused(`take a whole ${text}, or \`Partial<${text}>\` where the code tells missing keys from defaults`);
}

/** `Required<Bed>` would demand the brand. It says the same as `Bed` if the message has no optional key. */
export async function requiredSites(file: ts.SourceFile, catalog: Catalog): Promise<Site[]> {
  const references = findAll(file, ts.isTypeReferenceNode).filter(({ typeName }) => typeName.getText() === "Required");
  const sites = references.map(async (node): Promise<Site[]> => {
    const [argument] = node.typeArguments ?? [];
    if (argument === undefined || !ts.isTypeReferenceNode(argument) || argument.typeArguments) return [];
    const shape = await catalog.shapeOf(await catalog.checker.getTypeFromTypeNode(argument));
    return shape?.keys.every(({ isOptional }) => !isOptional) ? [{ kind: "type", node, text: argument.getText() }] : [];
  });
  return (await Promise.all(sites)).flat();
}

/** Whether a type holds only functions and primitives, so that its `DeepPartial` is just its `Partial`. */
async function isFlat(written: ts.TypeNode, { checker }: Catalog): Promise<boolean> {
  const type = await checker.getTypeFromTypeNode(written);
  if (!isObject(type) || (await type.getIndexInfos()).length > 0) return false;
  return everyInOrder(await type.getProperties(), async (property) =>
    everyInOrder(
      await presentParts(await checker.getTypeOfSymbol(property)),
      async (part) => !isObject(part) || (await part.getCallSignatures()).length > 0,
    ),
  );
}

/** The uses of a variable or parameter, or `undefined` if some may lie out of sight. */
async function usesOf(declaration: Declaration, { checker }: Catalog): Promise<ts.Node[] | undefined> {
  const { name, parent } = declaration;
  if (!ts.isIdentifier(name)) return undefined;
  const isLocal = ts.isParameterDeclaration(declaration)
    ? isFunction(parent) && parent.body !== undefined && !declaration.modifiers?.length
    : declaration.initializer !== undefined && !(parent.parent as Partial<ts.VariableStatement>).modifiers?.length;
  if (!isLocal) return undefined;
  const scope = ts.isParameterDeclaration(declaration) ? parent : parent.parent.parent;
  const namesakes = findAll(scope, ts.isIdentifier).filter((one) => one.text === name.text && one !== name);
  const [own, ...symbols] = await checker.getSymbolAtLocation([name, ...namesakes]);
  return namesakes.filter((one, index) => symbols[index] === own || ts.isShorthandPropertyAssignment(one.parent));
}

/** Whether a use gives the same result once the missing keys hold their defaults. */
async function ignoresAddedKeys(
  use: ts.Node,
  declaration: Declaration,
  shape: Shape,
  { catalog, completed, callersOf }: Surroundings,
): Promise<boolean> {
  if (completed.has(use)) return true;
  const access = use.parent;
  if (!ts.isPropertyAccessExpression(access) || targetsOf(access.parent).includes(access)) return false;
  const key = shape.keys.find(({ name }) => name === access.name.text);
  if (key?.slot.kind !== "plain") return false;
  // The key is read, so every value has to bring it.
  const initial = declaration.initializer ? [{ node: declaration.initializer, catalog }] : [];
  return everyInOrder([...callersOf(declaration), ...initial], async (source) => {
    const literal = unwrap(source.node);
    if (!ts.isObjectLiteralExpression(literal) || literal.properties.some(ts.isSpreadAssignment)) return false;
    const property = literal.properties.find((one) => nameOf(one) === key.name);
    const value =
      property && ts.isPropertyAssignment(property)
        ? property.initializer
        : (property as ts.ShorthandPropertyAssignment | undefined)?.name;
    return value !== undefined && (await absenceOf(value, source.catalog.checker, true)) === "never";
  });
}
