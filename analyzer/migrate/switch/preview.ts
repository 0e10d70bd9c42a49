// Gives plain ts-proto files the types that they will have after the switch, so that the compiler can tell what the
// switch will break. It needs no schema, and only the declarations of the result are meant to be right.
import * as ts from "typescript/ast";
import { fieldsOf, Outline, UNKNOWN_FIELDS } from "../../../generator/ts-proto/outline.js";
import {
  alternativesOf,
  applyEdits,
  type Edit,
  findAll,
  insert,
  nameOf,
  remove,
  removeElement,
  replace,
  returnedLiteral,
} from "../../../generator/ts-proto/syntax.js";
import type { Overlay } from "../../../support/typescript/plan.js";
import { isMessage, keyId } from "../code/catalog.js";
import { isPartialMethod } from "../sites/calls.js";

const PARTIAL_TYPES = ["DeepPartial", "Exact"];
/** ts-proto 1 adds this to a nested message that is named `Date` or `Function`, and ts-proto 2 does not. */
const OLD_SUFFIX = /(?<=_(?:Date|Function))Message(?=_|$)/g;

/** The generated files as they will be after the switch, and what changes in them. */
export class Preview {
  readonly overlay: Overlay;
  /** The ids of the keys that stop being optional. */
  readonly optionalKeys = new Set<string>();
  /** The names of the messages without fields. */
  readonly emptyMessages = new Set<string>();
  /** The new name of each export that ts-proto 2 names differently. */
  readonly renamed = new Map<string, string>();
  /** Whether ts-proto 1 wrote the files. */
  readonly isFromVersion1: boolean;
  /** Whether every key is optional, as under `useOptionals=all`. After the switch, many then take no `undefined`. */
  readonly areAllKeysOptional: boolean;
  private readonly hasOptionalLists: boolean;

  constructor(files: readonly ts.SourceFile[]) {
    const keys = files.flatMap(messagesOf).flatMap(fieldsOf);
    this.areAllKeysOptional = keys.every(({ postfixToken }) => postfixToken);
    this.hasOptionalLists =
      keys.some(({ postfixToken, type }) => postfixToken && type?.getText().includes("[]")) && this.areAllKeysOptional;
    this.isFromVersion1 = files.some(isFromVersion1) && !files.some((file) => imports(file, "@bufbuild/protobuf"));
    this.overlay = files.map((file) => [file.fileName, applyEdits(file.text, this.editsOf(file))]);
  }

  private editsOf(file: ts.SourceFile): Edit[] {
    const outline = new Outline(file);
    const edits = messagesOf(file).flatMap((message) => this.harden(message, outline));
    const renames = isFromVersion1(file);
    for (const node of findAll(file, (one): one is ts.Node => one !== file)) {
      if (isPartialMethod(node)) edits.push(ts.isMethodDeclaration(node) ? removeElement(node) : remove(node));
      else if (ts.isTypeAliasDeclaration(node) && node.typeParameters && PARTIAL_TYPES.includes(node.name.text)) {
        edits.push(remove(node));
      } else if (ts.isTypeReferenceNode(node) && node.typeName.getText() === "DeepPartial") {
        const [argument = node] = node.typeArguments ?? [];
        edits.push({ start: node.getStart(), end: argument.getStart(), text: "" });
        edits.push({ start: argument.end, end: node.end, text: "" });
      } else if (renames && ts.isIdentifier(node) && node.text.search(OLD_SUFFIX) >= 0) {
        const name = node.text.replace(OLD_SUFFIX, "");
        this.renamed.set(node.text, name);
        edits.push(replace(node, name));
      }
    }
    return edits;
  }

  private harden(message: ts.InterfaceDeclaration, outline: Outline): Edit[] {
    const { name, members } = message;
    const packageName = /^(?:export )?const protobufPackage = .(.*).;/m.exec(message.getSourceFile().text)?.[1] ?? "";
    const edits = [insert(members.pos, ` readonly $brand?: "${packageName}.${name.text}";`)];
    if (outline.method(name.text, "decode") && !members.some((member) => nameOf(member) === UNKNOWN_FIELDS)) {
      edits.push(insert(members.end, ` ${UNKNOWN_FIELDS}?: { [key: number]: Uint8Array[] } | undefined;`));
    }
    if (fieldsOf(message).length === 0) this.emptyMessages.add(name.text);
    const base = returnedLiteral(outline.createBase(name.text)?.body)?.properties.filter(ts.isPropertyAssignment);
    for (const field of fieldsOf(message)) {
      const { postfixToken, type } = field;
      if (postfixToken === undefined || type === undefined) continue;
      this.optionalKeys.add(keyId(message, nameOf(field) ?? ""));
      const initial = base?.find((property) => nameOf(property) === nameOf(field))?.initializer.getText();
      const staysUnset = !this.hasOptionalLists || (initial ?? "undefined") === "undefined";
      const last = alternativesOf(type).findLast((one) => one.getText() !== "undefined") ?? type;
      edits.push(replace(postfixToken, ""), { start: last.end, end: type.end, text: staysUnset ? " | undefined" : "" });
    }
    return edits;
  }
}

/** Without the entries of maps, which get no brand. */
function messagesOf({ statements }: ts.SourceFile): ts.InterfaceDeclaration[] {
  return statements
    .filter(isMessage)
    .filter((one) => !(one.name.text.endsWith("Entry") && fieldsOf(one).map(nameOf).join() === "key,value"));
}

function isFromVersion1(file: ts.SourceFile): boolean {
  return imports(file, "protobufjs/minimal");
}

function imports(file: ts.SourceFile, library: string): boolean {
  return file.imports.some((specifier) => ts.isStringLiteral(specifier) && specifier.text.startsWith(library));
}
