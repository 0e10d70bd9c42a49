// Hardens the type of a message: the brand, every key required, required fields, and the `never` keys.
import type { TypeNode } from "typescript/ast";
import type { DeclaredMessage, Engine, Key } from "./declarations.js";
import type { Outline } from "./outline.js";
import { isEnforced, zeroOf } from "./required.js";
import { alternativesOf, type Edit, insert, isNullishType, keyText, nameOf, returnedLiteral } from "./syntax.js";

export function hardenInterface(declared: DeclaredMessage, outline: Outline, engine: Engine): Edit[] {
  const { name, message, declaration, keys, reservedKeys } = declared;
  const edits = [
    insert(declaration.members.pos, `\n  readonly $brand?: ${JSON.stringify(message.fullName)};`),
    ...keys.map((key) => hardenKey(key, engine)),
    ...reservedKeys.map((key) => insert(declaration.members.end, `\n  ${keyText(key)}?: never;`)),
  ];
  // Without `initializeFieldsAsUndefined`, as under nestJs, decoding starts from an object that lacks some keys.
  const base = returnedLiteral(outline.createBase(name)?.body);
  const present = new Set(base?.properties.map(nameOf));
  for (const key of keys) {
    if (base === undefined || present.has(key.name)) continue;
    edits.push(insert(base.properties.pos, ` ${keyText(key.name)}: undefined${isEnforced(key.member) ? "!" : ""},`));
  }
  return edits;
}

function hardenKey({ member, declaration }: Key, engine: Engine): Edit {
  const { name, postfixToken } = declaration;
  const type = declaration.type as TypeNode;
  const { text } = declaration.getSourceFile();
  const alternatives = alternativesOf(type);
  const start = text.indexOf(":", name.end) + 1;
  let written = text.slice(start, type.end);
  if (isEnforced(member)) {
    written = text.slice(start, alternatives.findLast((one) => !isNullishType(one))?.end);
    const zero = zeroOf(member, engine);
    if (zero !== undefined) written = ` globalThis.Exclude<${written.trim()}, ${zero}>`;
  } else if ((postfixToken || member.omittable) && !alternatives.some((one) => one.getText() === "undefined")) {
    written += " | undefined";
  }
  return { start: name.end, end: type.end, text: `${member.omittable ? "?" : ""}:${written}` };
}
