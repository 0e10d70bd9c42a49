// Reads a discriminated union of object types: which key tells its members apart, and in which order they are written.
import { isTypeNode, isTypeReferenceNode, type Node, type TypeAliasDeclaration } from "typescript/ast";
import { type Checker, SymbolFlags, type Type, TypeFlags } from "typescript/async";
import type { Discriminant } from "./schema.js";
import { declarationsOf, membersOf, problem } from "./source.js";
import { fieldName, literalWords, snakeCase } from "./spelling.js";
import { tagOf } from "./tags.js";
import { findLiterals, findUnion, type WrittenUnion, writtenType } from "./written-order.js";

export interface DiscriminatedUnion {
  /** The key that tells the members apart. */
  readonly key: string;
  /** One for each value of that key. A member that takes several values has several. */
  readonly cases: readonly UnionCase[];
}

export interface UnionCase {
  readonly value: Discriminant;
  /** What the case is named after: the value, or the name of an enum's member. */
  readonly label: string;
  readonly type: Type;
}

/** A case with what the source says of it. */
export interface WrittenCase extends UnionCase {
  /** Its name in the `.proto`. */
  readonly name: string;
  readonly node: Node;
  readonly tag: string | undefined;
}

/** Gives `undefined` unless some key has literals in every member, and other ones in each. */
export async function discriminate(
  checker: Checker,
  members: readonly Type[],
): Promise<DiscriminatedUnion | undefined> {
  const unions: DiscriminatedUnion[] = [];
  for (const { name: key } of (await members[0]?.getProperties()) ?? []) {
    const own = await Promise.all(members.map((member) => casesOf(checker, member, key)));
    const cases = own.flatMap((some) => some ?? []);
    const areDistinct = new Set(cases.map(({ value }) => String(value))).size === cases.length;
    if (areDistinct && !own.includes(undefined)) unions.push({ key, cases });
  }
  // String literals can also be an ordinary field, but the `true` of `{ ok: true }` cannot.
  return unions.find(({ cases }) => cases.some(({ value }) => typeof value !== "string")) ?? unions[0];
}

async function casesOf(checker: Checker, type: Type, key: string): Promise<UnionCase[] | undefined> {
  const property = await type.getProperty(key);
  if (property === undefined || property.flags & SymbolFlags.Optional) return undefined;
  const cases: UnionCase[] = [];
  for (const literal of await membersOf(await checker.getTypeOfSymbol(property))) {
    if (!literal.isLiteralType() || typeof literal.value === "bigint") return undefined;
    const { value, flags } = literal;
    const member = flags & TypeFlags.EnumLiteral ? (await literal.getSymbol())?.name : undefined;
    cases.push({ value, type, label: member ?? (typeof value === "string" ? value : `${key} ${value}`) });
  }
  return cases;
}

/** Puts the cases in the order of the source. The search starts at `starts`, and an error names `place`. */
export async function findCases(
  checker: Checker,
  { key, cases }: DiscriminatedUnion,
  starts: readonly Node[],
  place: Node,
): Promise<{ alias: TypeAliasDeclaration | undefined; cases: WrittenCase[] }> {
  const byText = new Map(cases.map((one) => [String(one.value), one]));
  const types = new Set(cases.map(({ type }) => type));
  const written = await findUnion(checker, starts, {
    wanted: new Set(byText.keys()),
    isWhole: (members, alias) =>
      !alias.typeParameters && members.length === types.size && members.every((member) => types.has(member)),
    // By the discriminant and not by the type, which differs in a generic union whose parameters are not filled in.
    async textsOf(node) {
      const type = isTypeNode(node) ? await checker.getTypeFromTypeNode(node) : undefined;
      if (type === undefined || !(type.isObjectType() || type.isIntersectionType())) return undefined;
      const texts = (await casesOf(checker, type, key))?.map(({ value }) => String(value));
      // A base that has every value of the key, as in `Base & (A | B)`, says nothing of their order.
      return texts?.length === byText.size ? [] : texts;
    },
  });
  if (!written) throw problem(place, "the order of these types is not written anywhere. Spell the union out.");
  const typeOf = ({ text }: { text: string }): Type => (byText.get(text) as UnionCase).type;
  const members: WrittenUnion["members"][number][] = [];
  for (const type of new Set(written.members.map(typeOf))) {
    members.push(
      ...(await valuesOfMember(
        checker,
        type,
        key,
        written.members.filter((one) => typeOf(one) === type),
      )),
    );
  }
  const words = literalWords(members.map(({ text }) => (byText.get(text) as UnionCase).label));
  const named = members.map(({ text, node, tag }, index): WrittenCase => {
    const name = fieldName((words[index] as string).replace(/^(?=\d)/, `${snakeCase(key)}_`));
    return { ...(byText.get(text) as UnionCase), name, node, tag };
  });
  return { alias: written.alias, cases: named };
}

/** Orders the values of a member such as `{ kind: "b" | "a" }` as they are written. Its own tag goes to the first. */
async function valuesOfMember(
  checker: Checker,
  type: Type,
  key: string,
  values: WrittenUnion["members"],
): Promise<WrittenUnion["members"]> {
  const starts = (await declarationsOf(await type.getProperty(key))).map(writtenType);
  const written = await findLiterals(checker, starts, new Set(values.map(({ text }) => text)));
  const { node, tag } = values[0] as WrittenUnion["members"][number];
  const first = tag ?? (await tagOfMember(type, key, node));
  return (written?.members ?? values).map((value, index) => {
    const own = written ? value.tag : undefined;
    return { text: value.text, node, tag: index === 0 ? (first ?? own) : own };
  });
}

/** A case's `@tag` may also stand on the declaration of its type, or on its discriminant. */
async function tagOfMember(type: Type, key: string, written: Node): Promise<string | undefined> {
  const symbol = isTypeReferenceNode(written) ? ((await type.getAliasSymbol()) ?? (await type.getSymbol())) : undefined;
  const declarations = [...(await declarationsOf(symbol)), ...(await declarationsOf(await type.getProperty(key)))];
  return declarations.map((node) => tagOf(node, "tag")).find((tag) => tag !== undefined);
}
