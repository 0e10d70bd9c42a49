// Decodes into variables and ends with one full literal, so that every message of a type has the same shape.
import type { Output } from "../customizers/customizer.js";
import type { ScalarName } from "../model/model.js";
import { type CodecPlan, keyOf, type Member, packedTagOf, tagOf, valueTypeOf } from "./codec-plan.js";
import { converterOf } from "./converters.js";
import { runtime } from "./runtime.js";
import { SCALAR_KINDS, ZERO_LITERALS } from "./scalars.js";
import { propertyKey, quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum, wireType, zeroNames } from "./types.js";

const ON_UNKNOWN = { keep: "keep", strip: "skip", reject: "reject" };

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
  out.print(`        default: ${r}.${ON_UNKNOWN[plan.unknownFields]}();`);
  out.print("      }");
  out.print("    }");
  const properties = members.map((member) => {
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
  const type = field.type.kind === "scalar" ? quote(readerOf(field.type.scalar, field)) : valueTypeOf(field, out);
  if (field.mapKey) return [[tag, `${r}.entry(${name}, ${quote(readerOf(field.mapKey, field))}, ${type});`]];
  const single: [number, string] = [tag, `${name} = ${r}.element(${name}, ${type});`];
  // Numbers may arrive either way, whatever the schema says.
  if (field.type.kind === "message" || tag === packedTagOf(field)) return [single];
  return [[packedTagOf(field), `${name} = ${runtime(out, "readPacked")}(${r}, ${name}, ${type});`], single];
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
  const { type } = field;
  if (type.kind === "scalar") return `${r}.${readerOf(type.scalar, field)}()`;
  const valueType = valueTypeOf(field, out);
  return type.kind === "enum" ? `${r}.enum(${valueType})` : `${r}.message(${valueType}, ${earlier})`;
}

function finalValue(member: Member, plan: CodecPlan, out: Output): string {
  const name = plan.localOf(member);
  if (member.kind === "oneof")
    return member.required ? `${name} ?? ${plan.reader}.missing(${quote(member.protoName)})` : name;
  const missing = `${plan.reader}.missing(${member.number})`;
  const { type } = member;
  if (member.hasPresence && member.required) return converted(member, `${name} ?? ${missing}`, out);
  if (member.hasPresence) {
    const value = converted(member, name, out);
    return value === name ? name : `${name} === undefined ? undefined : ${value}`;
  }
  if (type.kind === "enum" && isNonzeroEnum(member)) {
    return converted(member, `${plan.reader}.nonzero(${member.number}, ${name}, ${zeroNames(type.enum)[0]})`, out);
  }
  const isBytes = member.cardinality === "singular" && type.kind === "scalar" && type.scalar === "bytes";
  return converted(member, isBytes ? `${name} ?? ${runtime(out, "noBytes")}()` : name, out);
}

function converted(field: AnyField, wire: string, out: Output): string {
  const converter = converterOf(field, out);
  return converter ? `${runtime(out, "decodeAs")}(${field.number}, ${converter}, ${wire})` : wire;
}

function readerOf(scalar: ScalarName, field: AnyField): string {
  if (scalar === "string" && !field.validatesUtf8) return "looseString";
  return scalar === "bytes" && field.bytes === "view" ? "bytesView" : scalar;
}

/** Such an enum reads as `undefined` when the number has no name, and the field stays as it was. */
function isClosedEnum({ type, rejectsUnrecognized }: AnyField): boolean {
  return type.kind === "enum" && !type.enum.open && !rejectsUnrecognized;
}
