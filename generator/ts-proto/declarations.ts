// Pairs each interface that ts-proto wrote with its message in the model. It goes by order, since a dozen of ts-proto's options change the names.
import type { DescFile, DescMessage } from "@bufbuild/protobuf";
import type * as ts from "typescript/ast";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { InputError } from "../../support/errors.js";
import type { Field, File, Message, Oneof } from "../model/model.js";
import type { ResolvedOptions, TsProto } from "./installed.js";
import { fieldsOf, type Outline } from "./outline.js";
import { nameOf } from "./syntax.js";

/** What all files of one run share. */
export interface Engine {
  readonly tsProto: TsProto;
  /** The user's options with ts-proto's defaults, and without those that strictproto adds. */
  readonly options: ResolvedOptions;
  readonly warnings: string[];
}

/** A key of an interface, with the field or oneof that it stands for. */
export interface Key {
  readonly name: string;
  readonly member: Field | Oneof;
  readonly declaration: ts.PropertySignatureDeclaration;
}

interface Declared {
  readonly name: string;
  readonly declaration: ts.InterfaceDeclaration;
}

export interface DeclaredMessage extends Declared {
  readonly message: Message;
  readonly keys: readonly Key[];
  readonly reservedKeys: readonly string[];
}

/** ts-proto gives the entries of a map a type of their own. */
export interface DeclaredEntry extends Declared {
  readonly map: Field | undefined;
}

/** An interface that ts-proto wrote for the schema. */
export type DeclaredType = DeclaredMessage | DeclaredEntry;

/** Pairs the interfaces of a file with the schema's messages, and throws if they do not line up. */
export function matchDeclarations(outline: Outline, file: File, descriptor: DescFile, engine: Engine): DeclaredType[] {
  const messages = new Map(file.messages.map((message) => [message.fullName, message]));
  const interfaces = outline.interfaces.values();
  const types: DeclaredType[] = [];
  const visit = (proto: DescMessage["proto"], scope: string, parent?: Message, mapNumber?: number): void => {
    const fullName = scope ? `${scope}.${proto.name}` : proto.name;
    const declaration = interfaces.next().value;
    if (!declaration || !letters(declaration.name.text).includes(letters(proto.name))) cannotHarden(fullName, engine);
    const declared = { name: declaration.name.text, declaration };
    const message = messages.get(fullName);
    if (message === undefined) {
      types.push({ ...declared, map: parent?.fields.find(({ number }) => number === mapNumber) });
    } else {
      const keys = keysOf(message, declaration, engine);
      types.push({ ...declared, message, keys, reservedKeys: reservedKeys(proto.reservedName, keys, engine) });
    }
    for (const inner of proto.nestedType) {
      const mapField = proto.field.find(({ typeName }) => typeName === `.${fullName}.${inner.name}`);
      visit(inner, fullName, message, mapField?.number);
    }
  };
  for (const proto of descriptor.proto.messageType) visit(proto, file.package);
  return types;
}

/** Throws the error for output that does not have the expected form. */
export function cannotHarden(fullName: string, { tsProto }: Engine): never {
  throw new InputError(
    `${fullName}: what ts-proto ${tsProto.version} wrote for this message cannot be hardened. It may not be valid TypeScript, as when the name is a keyword; strictproto's own engine takes any name.`,
  );
}

/** A name without underscores and case, which is all that ts-proto's options leave unchanged. */
function letters(name: string): string {
  return name.replaceAll("_", "").toLowerCase();
}

function keysOf(message: Message, declaration: ts.InterfaceDeclaration, engine: Engine): Key[] {
  const asUnions = engine.options.oneof !== "properties";
  const members = [...new Set(message.fields.map((field) => (asUnions && field.oneof) || field))];
  const properties = fieldsOf(declaration);
  if (properties.length !== members.length) cannotHarden(message.fullName, engine);
  return members.map((member, index) => {
    const property = properties[index] as ts.PropertySignatureDeclaration;
    return { name: nameOf(property) ?? cannotHarden(message.fullName, engine), member, declaration: property };
  });
}

function reservedKeys(names: readonly string[], live: readonly Key[], { tsProto, options }: Engine): string[] {
  const keys = names.map((name) => (options.useJsonName ? lowerCamel(name) : tsProto.maybeSnakeToCamel(name, options)));
  const isFree = (key: string): boolean =>
    !(key in {}) && !key.startsWith("$") && !live.some(({ name }) => name === key);
  return [...new Set(keys)].filter(isFree);
}
