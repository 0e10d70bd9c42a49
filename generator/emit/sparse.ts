// The `thirdParty` setting: the interface that `sparse` takes, in which only required keys have to be written.
import type { Output } from "../customizers/customizer.js";
import { WELL_KNOWN_FILES } from "../load/bundled.js";
import type { Field, Message, Oneof } from "../model/model.js";
import { runtimeType } from "./runtime.js";
import { propertyKey, quote } from "./syntax.js";
import { collectionType, elementType } from "./types.js";

/** No other name can be the same, since an escaped name has `$` only at its end. */
export function sparseName({ name }: Message): string {
  return `${name}$Sparse`;
}

export function printSparseInterface(message: Message, out: Output): void {
  out.print(`/** What \`${message.name}.sparse\` takes. */`);
  out.print(`export interface ${sparseName(message)} {`);
  // The brand keeps other messages out. It is no string literal here, so that `check` does not see a second message.
  out.print(`  readonly $brand?: ${message.name}["$brand"];`);
  for (const member of message.members) {
    out.doc(member, "  ");
    const key = propertyKey(member.name);
    const type = sparseType(member, out);
    out.print(member.required ? `  ${key}: ${type};` : `  ${key}?: ${type} | undefined;`);
  }
  for (const key of message.reservedKeys) out.print(`  ${propertyKey(key)}?: never;`);
  if (message.unknownFields === "keep") out.print(`  $unknown?: ${out.global("Uint8Array").asType};`);
  out.print("}");
}

/** The numbers of the message fields that `sparse` must not look into, since a converter gave them another type. */
export function convertedFields({ fields }: Message): number[] {
  return fields.filter(({ type, convert }) => type.kind === "message" && convert).map(({ number }) => number);
}

function sparseType(member: Field | Oneof, out: Output): string {
  if (member.kind === "field") return collectionType(member, sparseElement(member, out), out);
  return member.fields
    .map((field) => `{ case: ${quote(field.name)}; value: ${sparseElement(field, out)} }`)
    .join(" | ");
}

function sparseElement(field: Field, out: Output): string {
  const whole = elementType(field, out);
  if (field.type.kind !== "message" || field.convert !== undefined) return whole;
  const { message } = field.type;
  if (WELL_KNOWN_FILES.has(message.file.fullName)) return `${runtimeType(out, "SparseWellKnown")}<${whole}>`;
  return message.thirdParty ? out.import(sparseName(message), message.file).asType : whole;
}
