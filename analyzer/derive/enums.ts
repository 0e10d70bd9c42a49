// Reads a TypeScript `enum`.
import { type EnumDeclaration, isEnumDeclaration, isEnumMember } from "typescript/ast";
import type { Checker, Type } from "typescript/async";
import type { EnumValue } from "./schema.js";
import { declarationsOf, Numbering, placeOf, problem } from "./source.js";
import { literalWords, typeName, valueName } from "./spelling.js";
import { tagOf } from "./tags.js";

/** The enum that a type is, or is a member of. An enum that is declared in several parts is known by the first. */
export async function enumOf(checker: Checker, type: Type): Promise<EnumDeclaration | undefined> {
  const [node] = await declarationsOf(await type.getSymbol());
  const part = node && isEnumMember(node) ? node.parent : node;
  return part && isEnumDeclaration(part) ? (await partsOf(checker, part))[0] : undefined;
}

/** Numbers are kept, and strings are numbered from 1 as literals are. Of two names for one value, the first counts. */
export async function enumValues(checker: Checker, declaration: EnumDeclaration): Promise<EnumValue[]> {
  const members = (await partsOf(checker, declaration)).flatMap((part) => [...part.members]);
  const constants = await Promise.all(members.map((member) => checker.getConstantValue(member)));
  const firsts = members.filter((member, index) => {
    const constant = constants[index];
    if (constant === undefined) throw problem(member, `${member.name.getText()} is computed. Give it a constant.`);
    if (typeof constant !== typeof constants[0]) {
      throw problem(member, `${declaration.name.text} mixes numbers and strings. Use one of the two.`);
    }
    return constants.indexOf(constant) === index;
  });
  const names = firsts.map(({ name }) => (name as { text?: string }).text ?? name.getText());
  const words = literalWords(names);
  const numbering = new Numbering();
  return firsts.map((member, index): EnumValue => {
    const literal = constants[members.indexOf(member)] as string | number;
    const [label, tag] = [names[index] as string, tagOf(member, "tag")];
    if (typeof literal === "number" && tag !== undefined) {
      throw problem(member, `${label} keeps its own number, so it takes no @tag.`);
    }
    if (typeof literal === "number" && (literal | 0) !== literal) {
      throw problem(member, `${label} is ${literal}, but the numbers of a proto enum are integers of 32 bits.`);
    }
    // `UNSPECIFIED` is kept for the zero value, so it is free if this member is that.
    const word = literal === 0 ? words[index]?.replace(/^unspecified_value$/, "unspecified") : words[index];
    return {
      literal,
      name: valueName(typeName(declaration.name.text), word as string),
      number: typeof literal === "number" ? literal | 0 : numbering.next(label, tag, member),
      place: placeOf(member),
    };
  });
}

async function partsOf(checker: Checker, part: EnumDeclaration): Promise<EnumDeclaration[]> {
  return (await declarationsOf(await checker.getSymbolAtLocation(part.name))).filter(isEnumDeclaration);
}
