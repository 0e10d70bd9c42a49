import type { Output } from "../customizers/customizer.js";
import type { Extension, Message, Oneof } from "../model/model.js";
import { DEFAULT_TYPE_URL_DOMAIN } from "../model/settings.js";
import { type CodecPlan, planCodec } from "./codec-plan.js";
import { printRead } from "./read.js";
import { PURE, runtime, runtimeType } from "./runtime.js";
import { convertedFields, sparseName } from "./sparse.js";
import { docComment, propertyKey, quote } from "./syntax.js";
import { printTable } from "./table.js";
import { oneofAlternatives } from "./types.js";
import { printWrite } from "./write.js";

export function printMessageInterface(message: Message, out: Output): void {
  out.doc(message);
  out.print(`export interface ${message.name} {`);
  out.print(`  readonly $brand?: ${quote(message.fullName)};`);
  for (const member of message.members) {
    out.doc(member, "  ");
    const key = `  ${propertyKey(member.name)}${member.omittable ? "?" : ""}:`;
    if (member.kind === "oneof") printOneof(key, member, out);
    else out.print(`${key} ${out.typeOf(member)};`);
  }
  for (const key of message.reservedKeys) out.print(`  ${propertyKey(key)}?: never;`);
  if (message.unknownFields === "keep") out.print(`  $unknown?: ${out.global("Uint8Array").asType};`);
  out.print("}");
}

/** The const that encodes and decodes values of the type with the message's name. */
export function printMessageType(message: Message, out: Output, { omitsUnset = false } = {}): void {
  const { name, sized, thirdParty, unknownFields, typeUrlDomain } = message;
  const type = runtimeType(out, sized ? "SizedMessageType" : "MessageType");
  const define = runtime(out, sized ? "sizedMessageType" : "messageType");
  printValueDoc(message, out);
  const definition = `${PURE} ${define}<${name}>(${quote(message.fullName)}, {`;
  if (thirdParty) {
    const sparse = `${runtimeType(out, "ThirdParty")}<${name}, ${sparseName(message)}>`;
    out.print(
      `export const ${name}: ${type}<${name}> & ${sparse} = ${PURE} ${runtime(out, "thirdParty")}(${definition}`,
    );
  } else out.print(`export const ${name}: ${type}<${name}> = ${definition}`);
  if (unknownFields !== "strip") out.print(`  unknownFields: ${quote(unknownFields)},`);
  if (typeUrlDomain !== DEFAULT_TYPE_URL_DOMAIN) out.print(`  typeUrlDomain: ${quote(typeUrlDomain)},`);
  if (message.messageSet) out.print("  messageSet: true,");
  if (message.reservedNames.length > 0) out.print(`  reserved: [${message.reservedNames.map(quote).join(", ")}],`);
  printCodec({ ...planCodec(name, message.members, unknownFields), omitsUnset }, out);
  const converted = thirdParty ? convertedFields(message) : [];
  out.print(thirdParty ? `})${converted.length === 0 ? "" : `, [${converted.join(", ")}]`});` : "});");
}

export function printExtension(extension: Extension, out: Output): void {
  const extendee = out.ref(extension.extendee);
  const types = `<${extendee.asType}, ${out.typeOf(extension)}>`;
  const head = `${quote(extension.fullName)}, ${extension.number}, () => ${extendee.asValue}`;
  out.doc(extension);
  out.print(
    `export const ${extension.name}: ${runtimeType(out, "Extension")}${types} = ${PURE} ${runtime(out, "extension")}${types}(${head}, {`,
  );
  printCodec(planCodec("", [extension], "strip"), out);
  out.print("});");
}

/** An editor shows the type's comment for its const too, but a tag such as `@deprecated` holds only where it stands. */
export function printValueDoc({ doc }: Pick<Message, "doc">, out: Output): void {
  const tags = doc.slice(doc.findLastIndex((line) => !line.startsWith("@")) + 1);
  if (tags.length > 0) out.print(docComment(tags, ""));
}

function printOneof(key: string, oneof: Oneof, out: Output): void {
  const lines = oneofAlternatives(oneof, out).map((alternative, index) => {
    const doc = oneof.fields[index]?.doc ?? [];
    return `${doc.length > 0 ? `${docComment(doc, "    ")}\n` : ""}    | ${alternative}`;
  });
  out.print(`${key}\n${lines.join("\n")};`);
}

function printCodec(plan: CodecPlan, out: Output): void {
  printTable(plan, out);
  printRead(plan, out);
  printWrite(plan, out);
}
