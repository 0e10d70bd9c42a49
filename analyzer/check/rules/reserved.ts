// The `reserved` rule. A reserved key has the type `never`, so tsc lets a read of it through as `undefined`.
import { isPropertySignatureDeclaration, type Node, type SourceFile, SyntaxKind } from "typescript/ast";
import type { Symbol as TsSymbol, Type } from "typescript/async";
import type { Violation } from "../findings/finding.js";
import { unwrap } from "../syntax/expressions.js";
import { type KeyUse, keyUsesIn } from "../syntax/key-uses.js";
import type { TypeAnalysis } from "../types/analysis.js";
import { expectedAt } from "../types/expected.js";
import type { Message } from "../types/messages.js";
import { isAny } from "../types/types.js";
import { violationAt } from "./wording.js";

/** `reservedKeys` are those of all messages in the project. */
export async function checkReserved(
  analysis: TypeAnalysis,
  file: SourceFile,
  reservedKeys: ReadonlySet<string>,
): Promise<Violation[]> {
  const violations = keyUsesIn(file, reservedKeys).map(async (use): Promise<Violation[]> => {
    const key = typeof use.key === "string" ? use.key : await computedKey(analysis, use.key);
    if (key === undefined || !reservedKeys.has(key)) return [];
    const message = await reservingMessage(analysis, await ownerOf(analysis, use), key);
    if (!message) return [];
    const text = `${key} is reserved in ${message.name}: the field was removed, so it is never sent and always reads as undefined. Remove this use.`;
    return [violationAt(use.node, "reserved", text)];
  });
  return (await Promise.all(violations)).flat();
}

async function computedKey({ types }: TypeAnalysis, node: Node): Promise<string | undefined> {
  const type = await types.at(node);
  return type.isStringLiteralType() ? type.value : undefined;
}

async function ownerOf(analysis: TypeAnalysis, { owner }: KeyUse): Promise<Type | undefined> {
  const { types } = analysis;
  if (owner.kind === "literal") return expectedAt(analysis, owner.node);
  if (owner.kind === "assigned") return types.checker.getTypeOfAssignmentPattern(owner.node);
  const type = await types.at(owner.node);
  return owner.kind === "value" && isAny(type) ? types.at(unwrap(owner.node)) : type;
}

/** In a union, the key must be reserved in every member that has it: in another, it may be a field. */
async function reservingMessage(
  analysis: TypeAnalysis,
  owner: Type | undefined,
  key: string,
): Promise<Message | undefined> {
  const { types } = analysis;
  const awaited = owner && ((await types.checker.getAwaitedType(owner)) ?? owner);
  const members = await Promise.all((awaited ? await types.objects(awaited) : []).map(types.properties));
  const properties = members.flatMap((properties) => properties.get(key) ?? []);
  const reserving = (await Promise.all(properties.map((property) => reservedBy(analysis, property)))).flat();
  return reserving.includes(undefined) ? undefined : reserving[0];
}

/** For each declaration of the property, the message that reserves it there. `Partial` and spreads keep declarations. */
function reservedBy({ types, messages }: TypeAnalysis, property: TsSymbol): Promise<(Message | undefined)[]> {
  const each = property.declarations.map(async (handle) => {
    const declaration = await types.resolve(handle);
    if (!declaration || !isPropertySignatureDeclaration(declaration)) return undefined;
    return declaration.type?.kind === SyntaxKind.NeverKeyword ? messages.declaredBy(declaration.parent) : undefined;
  });
  return Promise.all(each);
}
