import type { DescMessage } from "@bufbuild/protobuf";
import { link } from "../../generator/load/link.js";
import type { Enum, Message } from "../../generator/model/model.js";
import { InputError } from "../../support/errors.js";
import { nearest } from "../../support/suggest.js";
import type { Schema } from "./load.js";

const MOST_LISTED = 10;

export interface FoundType {
  readonly message: Message;
  /** All of them, starting with the one that the message is from. */
  readonly schemas: readonly [Schema, ...Schema[]];
}

/** `written` is a full name, a type URL, or the last segments of exactly one full name. */
export function findType(schemas: readonly Schema[], written: string, warn: (text: string) => void): FoundType {
  const all = schemas.flatMap((schema) =>
    schema.files.flatMap(({ messages }) => messages.map((message) => ({ message, schema }))),
  );
  const wanted = written.replace(/^.*\/|^\./, "");
  const exact = all.filter(({ message }) => message.fullName === wanted);
  const matches = exact.length > 0 ? exact : all.filter(({ message }) => message.fullName.endsWith(`.${wanted}`));
  const namesOf = (entries: typeof all): string[] => [...new Set(entries.map(({ message }) => message.fullName))];
  const [first] = matches;
  if (first === undefined) {
    const origins = schemas.map(({ origin }) => origin).join(", ");
    throw new InputError(`no message "${written}" in ${origins}.${suggestion(wanted, namesOf(all))}`);
  }
  if (namesOf(matches).length > 1) {
    throw new InputError(`"${written}" is ambiguous. Write one of: ${list(namesOf(matches))}.`);
  }
  const rival = matches.slice(1).find(({ message }) => shapeOf(message) !== shapeOf(first.message));
  if (rival !== undefined) {
    warn(
      `${first.message.fullName} has one definition in ${first.schema.origin}, which is used, and another in ` +
        `${rival.schema.origin}. Choose with --schema.`,
    );
  }
  return { message: first.message, schemas: [first.schema, ...schemas.filter((schema) => schema !== first.schema)] };
}

/** A message's position in its file, and then in each message around it: how Confluent's framing names a type. */
export function indexesOf({ message, schemas }: FoundType): number[] {
  const indexes: number[] = [];
  let desc: DescMessage | undefined = link(schemas[0].descriptors).registry.getMessage(message.fullName);
  for (; desc !== undefined; desc = desc.parent) {
    indexes.unshift((desc.parent?.proto.nestedType ?? desc.file.proto.messageType).indexOf(desc.proto));
  }
  return indexes;
}

function suggestion(wanted: string, names: readonly string[]): string {
  const tail = (name: string, segments: number): string => name.split(".").slice(-segments).join(".");
  // As many segments as were written, and then the last alone, in case the package is what is wrong.
  const near = [wanted.split(".").length, 1].flatMap((segments) => {
    const tails = names.map((name) => tail(name, segments));
    return nearest(tail(wanted, segments), tails, 3).flatMap((best) => names.filter((_, at) => tails[at] === best));
  });
  if (near.length > 0) return ` Did you mean ${[...new Set(near)].slice(0, 3).join(" or ")}?`;
  const own = names.filter((name) => !name.startsWith("google.protobuf."));
  return own.length > 0 ? ` Its messages are: ${list(own)}.` : "";
}

function list(names: readonly string[]): string {
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return names.toSorted().slice(0, MOST_LISTED).join(", ") + rest;
}

/** All that decides how a message reads, the types within it included. */
function shapeOf(root: Message): string {
  const types = new Set<Message | Enum>([root]);
  const lines: string[] = [];
  // The loop also visits what it adds.
  for (const owner of types) {
    if (owner.kind === "enum") lines.push(...owner.values.map(({ fullName, number }) => `${fullName} ${number}`));
    for (const { fullName, number, cardinality, mapKey, type } of owner.kind === "message" ? owner.fields : []) {
      const held = type.kind === "scalar" ? type.scalar : type.kind === "enum" ? type.enum : type.message;
      if (typeof held !== "string") types.add(held);
      lines.push(`${fullName} ${number} ${cardinality} ${mapKey} ${typeof held === "string" ? held : held.fullName}`);
    }
  }
  return lines.sort().join("\n");
}
