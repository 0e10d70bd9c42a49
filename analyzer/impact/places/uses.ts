// `uses`: a read or write of a field, a value or an rpc that was removed, or that means something else now.
import * as ts from "typescript/ast";
import type { Type } from "typescript/async";
import type { Enum, Method } from "../../../generator/model/model.js";
import { keyOf, unwrap } from "../../check/syntax/expressions.js";
import { messageLiterals } from "../code/literals.js";
import type { MessageTypes } from "../code/message-types.js";
import type { FileNodes } from "../code/nodes.js";
import { descendants } from "../code/scopes.js";
import { targetOf } from "../code/symbols.js";
import { outermost, ownKeys } from "../code/syntax.js";
import { isChoiceAmong, isEnumSymbol, isEnumType, isOneofType } from "./choices.js";
import { filterAll, type Hit, isOutputOf } from "./place.js";
import type { Choice, Targets } from "./targets.js";

export async function findUses(known: MessageTypes, nodes: FileNodes, targets: Targets): Promise<Hit[]> {
  const mentioned = (name: string): boolean => nodes.file.text.includes(name);
  const searches = [
    ...targets.usedKeys.map(({ change, message, key }) => {
      const isOwner = async (type: Type): Promise<boolean> => (await known.ownerOf(type, key)) === message;
      return { change, found: mentioned(key) ? keyUses(known, nodes, key, isOwner) : [] };
    }),
    ...targets.usedMethods.map(({ change, element }) => {
      const isOwner = (type: Type): Promise<boolean> => isServiceType(known, type, element);
      return { change, found: mentioned(element.name) ? keyUses(known, nodes, element.name, isOwner) : [] };
    }),
    ...targets.usedChoices.map((choice) => ({ change: choice.change, found: choiceUses(known, nodes, choice) })),
    ...targets.usedExtensions.map(({ change, element: { name, file } }) => {
      const isNamed = (node: ts.Node): node is ts.Node =>
        ts.isIdentifier(node) && node.text === name && !ts.isImportSpecifier(node.parent);
      const isIt = async (node: ts.Node): Promise<boolean> =>
        (await targetOf(known.types, node))?.declarations.some(({ path }) => isOutputOf(path, file)) === true;
      return { change, found: mentioned(name) ? filterAll(descendants(nodes.file, isNamed, true), isIt) : [] };
    }),
  ];
  const hits = searches.map(async ({ change, found }) =>
    (await found).map((node): Hit => ({ change, kind: "uses", node })),
  );
  return (await Promise.all([...hits, indirectWrites(known, nodes, targets)])).flat();
}

/** A key in a literal that becomes a message only later, as a callback's result does. tsc allows any extra key there. */
async function indirectWrites(known: MessageTypes, nodes: FileNodes, { usedKeys }: Targets): Promise<Hit[]> {
  if (usedKeys.length === 0) return [];
  const literals = await messageLiterals(known, nodes, (one) => usedKeys.some(({ key }) => ownKeys(one).includes(key)));
  const hits = literals.flatMap(({ literal, expected }) =>
    usedKeys.flatMap(({ change, message, key }) =>
      propertiesNamed([literal], key).map(
        async (node): Promise<Hit[]> =>
          (await known.ownerOf(expected, key)) === message ? [{ change, kind: "uses", node }] : [],
      ),
    ),
  );
  return (await Promise.all(hits)).flat();
}

/** Where a key is taken from an object, set in a literal, or implemented by a class, on a type that `isOwner` accepts. */
async function keyUses(
  known: MessageTypes,
  { accesses, literals, classes }: FileNodes,
  key: string,
  isOwner: (type: Type) => Promise<boolean>,
): Promise<ts.Node[]> {
  const someIsOwner = async (types: readonly Type[]): Promise<boolean> => (await filterAll(types, isOwner)).length > 0;
  const taken = filterAll(
    accesses.filter((access) => access.key === key),
    async ({ receiver }) => someIsOwner(await known.objectsAt(receiver)),
  );
  const written = filterAll(propertiesNamed(literals, key), async ({ parent }) => {
    const literal = parent as ts.ObjectLiteralExpression;
    const expected = await known.expectedOf(literal);
    if (expected) return isOwner(expected);
    // Where nothing is expected, `{ ...order, note }` is still the message that it spreads.
    const spreads = [...literal.properties].filter(ts.isSpreadAssignment);
    return someIsOwner((await Promise.all(spreads.map(({ expression }) => known.objectsAt(expression)))).flat());
  });
  const members = classes.flatMap((node) => [...node.members].filter((one) => (one as Named).name?.text === key));
  const implemented = filterAll(members, async ({ parent }) => {
    const bases = [...((parent as ts.ClassLikeDeclaration).heritageClauses ?? [])].flatMap(({ types }) => [...types]);
    return someIsOwner(await Promise.all(bases.map(known.types.at)));
  });
  return [...(await taken).map(({ name }) => name), ...(await written), ...(await implemented)];
}

type Named = { readonly name?: { readonly text?: string } };

function propertiesNamed(literals: readonly ts.ObjectLiteralExpression[], key: string): ts.ObjectLiteralElementLike[] {
  return literals.flatMap(({ properties }) => [...properties].filter((property) => keyOf(property) === key));
}

/** Whether a type is the client or the server of the rpc's service, or is made from one, as `Pick<Client, "get">` is. */
async function isServiceType(known: MessageTypes, type: Type, { name, parent: service }: Method): Promise<boolean> {
  const properties = await known.types.properties(type);
  const own = properties.get(name);
  const handles = [
    (await known.symbolOf(type))?.declarations ?? [],
    ...(own ? [own] : [...properties.values()]).map((one) => one.declarations),
  ]
    .flat()
    .filter(({ path }) => isOutputOf(path, service.file));
  return (await Promise.all(handles.map((handle) => known.types.resolve(handle)))).some((node) => {
    const declaration = node && ts.isInterfaceDeclaration(node) ? node : node?.parent;
    const declared = (declaration as Named | undefined)?.name?.text;
    return declared === service.clientName || declared === service.serverName;
  });
}

async function choiceUses(known: MessageTypes, nodes: FileNodes, choice: Choice): Promise<ts.Node[]> {
  const { text, among, element } = choice;
  const strings = filterAll(
    nodes.strings.filter((node) => node.text === text),
    (node) => standsForChoice(known, node, choice),
  );
  if (among.kind !== "enum") return strings;
  const members = filterAll(
    nodes.accesses.filter(({ key }) => key === element.name),
    async ({ object }) => object !== undefined && isEnumConstant(known, object, among),
  );
  // The key of a `Record<Status, string>`.
  const keys = filterAll(propertiesNamed(nodes.literals, text), async ({ parent }) => {
    const expected = await known.expectedOf(parent as ts.ObjectLiteralExpression);
    return expected !== undefined && isKeyedBy(known, expected, among);
  });
  return [...(await strings), ...(await members).map(({ name }) => name), ...(await keys)];
}

async function isEnumConstant({ types }: MessageTypes, object: ts.Expression, enumeration: Enum): Promise<boolean> {
  return isEnumSymbol(await targetOf(types, unwrap(object)), enumeration);
}

async function isKeyedBy(known: MessageTypes, record: Type, enumeration: Enum): Promise<boolean> {
  const [first] = record.isMappedType() ? await record.getAliasTypeArguments() : [];
  if (!first || first === record) return false;
  // The first argument of `Partial<Record<Status, string>>` is the record.
  return first.isMappedType() ? isKeyedBy(known, first, enumeration) : isEnumType(known, first, enumeration);
}

/** Whether a string is compared with the enum or the oneof's case, or is given where one is expected. */
async function standsForChoice(known: MessageTypes, string: ts.Expression, { among }: Choice): Promise<boolean> {
  const node = outermost(string);
  const { parent } = node;
  if (ts.isCaseClause(parent))
    return isChoiceAmong(known, (parent.parent.parent as ts.SwitchStatement).expression, among);
  if (ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText())) {
    return isChoiceAmong(known, parent.left === node ? parent.right : parent.left, among);
  }
  if (among.kind === "enum") {
    const expected = await known.types.checker.getContextualType(node as ts.Expression);
    return expected !== undefined && isEnumType(known, expected, among);
  }
  if (!ts.isPropertyAssignment(parent) || keyOf(parent) !== "case") return false;
  const expected = await known.types.checker.getContextualType(parent.parent as ts.Expression);
  return expected !== undefined && isOneofType(known, expected, among);
}
