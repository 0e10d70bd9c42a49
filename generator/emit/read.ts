// Decodes into variables and ends with one full literal, so that every message of a type has the same shape.
import type { Output } from "../customizers/customizer.js";
import type { ScalarName } from "../model/model.js";
import {
  type CodecPlan,
  entryTagsOf,
  isPackable,
  keyOf,
  type Member,
  packedTagOf,
  tagOf,
  typeArgument,
} from "./codec-plan.js";
import { converterOf } from "./converters.js";
import { runtime, runtimeFor } from "./runtime.js";
import { SCALAR_KINDS, ZERO_LITERALS } from "./scalars.js";
import { propertyKey, quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum, wireType, zeroNames } from "./types.js";

/** A literal longer than this gets a line for each key. */
const LINE_WIDTH = 100;

export function printRead(plan: CodecPlan, out: Output): void {
  const { reader: r, members, fields } = plan;
  out.print(`  read(${r}) {`);
  for (const member of members) out.print(`    ${variable(member, plan, out)};`);
  out.print(`    while (${r}.more()) {`);
  out.print(`      switch (${r}.tag()) {`);
  for (const field of fields) {
    for (const [tag, statement] of cases(field, plan, out)) out.print(`        case ${tag}: ${statement} break;`);
  }
  out.print(`        default: ${onUnknownField(plan, out)};`);
  out.print("      }");
  out.print("    }");
  const properties = members.map((member) => {
    if (plan.omitsUnset && member.omittable && member.kind === "field") {
      const name = plan.localOf(member);
      return `...(${name} !== undefined && { ${propertyKey(member.name)}: ${converted(member, name, out)} })`;
    }
    const value = finalValue(member, plan, out);
    return value === keyOf(member) ? value : `${propertyKey(keyOf(member))}: ${value}`;
  });
  const line = properties.join(", ");
  if (line.length <= LINE_WIDTH) out.print(line === "" ? "    return {};" : `    return { ${line} };`);
  else out.print(`    return {\n${properties.map((property) => `      ${property},\n`).join("")}    };`);
  out.print("  },");
}

function variable(member: Member, plan: CodecPlan, out: Output): string {
  const name = plan.localOf(member);
  if (member.kind === "oneof") {
    return `let ${name}: ${plan.type}[${quote(member.name)}]${member.required ? " | undefined" : ""}`;
  }
  const type = wireType(member, out);
  if (member.cardinality === "map") return `const ${name} = new ${type}()`;
  if (member.cardinality === "list") return `let ${name}: ${type} = []`;
  if (member.hasPresence || member.type.kind === "message") return `let ${name}: ${type} | undefined`;
  if (member.type.kind === "enum") return `let ${name}: ${type} = ${zeroNames(member.type.enum)[0]}`;
  const kind = SCALAR_KINDS[member.type.scalar];
  // Empty bytes are an allocation, so they are only made if the field is absent.
  return kind === "bytes" ? `let ${name}: ${type} | undefined` : `let ${name} = ${ZERO_LITERALS[kind]}`;
}

function cases(field: AnyField, plan: CodecPlan, out: Output): [tag: number, statement: string][] {
  const { reader: r } = plan;
  const tag = tagOf(field);
  if (field.kind === "field" && field.oneof) return [[tag, oneofCase(field, plan.localOf(field.oneof), plan, out)]];
  const name = plan.localOf(field);
  if (field.cardinality === "singular") {
    return [[tag, `${name} = ${readValue(field, name, plan, out)}${isClosedEnum(field) ? ` ?? ${name}` : ""};`]];
  }
  const read = `${readerOf(field, out)}${typeArgument(field, out)}`;
  if (field.mapKey) {
    const [keyTag, valueTag] = entryTagsOf(field, field.mapKey);
    const readKey = scalarReader(field.mapKey, field, out);
    return [[tag, `${runtime(out, "readEntry")}(${r}, ${name}, ${keyTag}, ${readKey}, ${valueTag}, ${read});`]];
  }
  const single: [number, string] = [tag, `${name} = ${runtime(out, "readElement")}(${r}, ${name}, ${read});`];
  // Numbers may arrive either way, whatever the schema says.
  if (!isPackable(field)) return [single];
  const { type } = field;
  const packed =
    isClosedEnum(field) || field.rejectsUnrecognized
      ? `${runtime(out, "readPacked")}(${r}, ${name}, ${read})`
      : `${runtimeFor(out, "readPacked", type.kind === "scalar" ? type.scalar : "enum")}(${r}, ${name}${typeArgument(field, out)})`;
  return [[packedTagOf(field), `${name} = ${packed};`], single];
}

function onUnknownField({ reader: r, unknownFields }: CodecPlan, out: Output): string {
  if (unknownFields === "reject") return `${runtime(out, "reject")}(${r})`;
  return unknownFields === "keep" ? `${r}.keep()` : `${r}.skip()`;
}

function oneofCase(field: AnyField, oneof: string, plan: CodecPlan, out: Output): string {
  const name = quote(field.name);
  const read = readValue(field, `${oneof}?.case === ${name}`, plan, out);
  const assign = (value: string): string => `${oneof} = { case: ${name}, value: ${converted(field, value, out)} };`;
  if (!isClosedEnum(field)) return assign(read);
  const value = `${oneof}$value`;
  return `{ const ${value}: ${wireType(field, out)} | undefined = ${read}; if (${value}) ${assign(value)} }`;
}

function readValue(field: AnyField, earlier: string, { reader: r }: CodecPlan, out: Output): string {
  return `${readerOf(field, out)}(${r}${typeArgument(field, out)}${field.type.kind === "message" ? `, ${earlier}` : ""})`;
}

function finalValue(member: Member, plan: CodecPlan, out: Output): string {
  const name = plan.localOf(member);
  if (member.kind === "oneof")
    return member.required ? `${name} ?? ${runtime(out, "missing")}(${quote(member.protoName)})` : name;
  const missing = `${runtime(out, "missing")}(${member.number})`;
  const { type } = member;
  if (member.hasPresence && member.required) return converted(member, `${name} ?? ${missing}`, out);
  if (type.kind === "enum" && isNonzeroEnum(member)) {
    return converted(member, `${runtime(out, "nonzero")}(${member.number}, ${name}, ${zeroNames(type.enum)[0]})`, out);
  }
  const isBytes =
    member.cardinality === "singular" && !member.hasPresence && type.kind === "scalar" && type.scalar === "bytes";
  return converted(member, isBytes ? `${name} ?? ${runtime(out, "noBytes")}()` : name, out);
}

function converted(field: AnyField, wire: string, out: Output): string {
  const converter = converterOf(field, out);
  return converter ? `${runtime(out, "decodeAs")}(${field.number}, ${converter}, ${wire})` : wire;
}

function readerOf(field: AnyField, out: Output): string {
  if (field.type.kind === "scalar") return scalarReader(field.type.scalar, field, out);
  if (field.type.kind === "message") return runtime(out, "readMessage");
  return runtime(
    out,
    field.rejectsUnrecognized ? "readKnownEnum" : isClosedEnum(field) ? "readClosedEnum" : "readEnum",
  );
}

function scalarReader(scalar: ScalarName, field: AnyField, out: Output): string {
  if (scalar === "string" && !field.validatesUtf8) return runtime(out, "readLooseString");
  return scalar === "bytes" && field.bytes === "view" ? runtime(out, "readBytesView") : runtimeFor(out, "read", scalar);
}

/** Such an enum reads as `undefined` when the number has no name, and the field stays as it was. */
function isClosedEnum({ type, rejectsUnrecognized }: AnyField): boolean {
  return type.kind === "enum" && !type.enum.open && !rejectsUnrecognized;
}
