// Decodes into variables and ends with one full literal, so that every message of a type has the same shape.
import type { Output } from "../customizers/customizer.js";
import type { ScalarName } from "../model/model.js";
import { declared, indented, inParts, isInterpreted, isWide, isWideOneof } from "./codec-parts.js";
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
import { runtime, runtimeFor, runtimeType } from "./runtime.js";
import { SCALAR_KINDS, zeroValue } from "./scalars.js";
import { propertyKey, quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum, wireType, zeroNames } from "./types.js";

/** A literal longer than this gets a line for each key. */
const LINE_WIDTH = 100;

export function printRead(plan: CodecPlan, out: Output): void {
  if (isInterpreted(plan)) {
    out.print(`  read: ($r) => ${runtime(out, "readByTable")}($r, ${plan.type}, ${runtime(out, "decodeAs")}),`);
    return;
  }
  const variables = plan.members.map((member) => `${variable(member, plan, out)};`);
  const body = isWide(plan.fields) ? readInParts(plan, out) : readAtOnce(plan, out);
  out.print(
    `  read(${plan.reader})${plan.type && `: ${plan.type}`} {\n    ${[...variables, ...body].join("\n    ")}\n  },`,
  );
}

function readAtOnce(plan: CodecPlan, out: Output): string[] {
  const { reader: r } = plan;
  const dispatch = switchOn(`${r}.tag()`, plan.fields, plan, out);
  return [`while (${r}.more()) {`, ...indented(dispatch), "}", ...result(plan, out)];
}

/** Each part reads a range of field numbers. */
function readInParts(plan: CodecPlan, out: Output): string[] {
  const { reader: r } = plan;
  const parts = inParts(plan.fields.toSorted((a, b) => a.number - b.number));
  const calls = parts.map((_, index) => {
    const next = parts[index + 1]?.[0];
    return `${index > 0 ? "else " : ""}${next ? `if ($tag < ${next.number * 8}) ` : ""}$part${index}($tag);`;
  });
  return [
    `while (${r}.more()) {`,
    ...indented([`const $tag = ${r}.tag();`, ...calls]),
    "}",
    "return $result();",
    ...parts.flatMap((fields, index) =>
      declared(`$part${index}($tag: number): void`, switchOn("$tag", fields, plan, out)),
    ),
    ...declared(`$result(): ${plan.type}`, result(plan, out)),
  ];
}

function switchOn(tag: string, fields: readonly AnyField[], plan: CodecPlan, out: Output): string[] {
  const lines = fields.flatMap((field) =>
    cases(field, plan, out).map(([value, statement]) => `  case ${value}: ${statement} break;`),
  );
  return [`switch (${tag}) {`, ...lines, `  default: ${onUnknownField(plan, out)};`, "}"];
}

function result(plan: CodecPlan, out: Output): string[] {
  const properties = plan.members.map((member) => {
    if (plan.omitsUnset && member.omittable && member.kind === "field") {
      const name = plan.localOf(member);
      return `...(${name} !== undefined && { ${propertyKey(member.name)}: ${converted(member, name, out)} })`;
    }
    const value = finalValue(member, plan, out);
    return value === keyOf(member) ? value : `${propertyKey(keyOf(member))}: ${value}`;
  });
  const line = properties.join(", ");
  if (line.length <= LINE_WIDTH) return [line === "" ? "return {};" : `return { ${line} };`];
  return ["return {", ...properties.map((property) => `  ${property},`), "};"];
}

function variable(member: Member, plan: CodecPlan, out: Output): string {
  const name = plan.localOf(member);
  if (member.kind === "oneof") {
    if (isWideOneof(member)) return `let ${name}: ${runtimeType(out, "AnyOneof")}<unknown>`;
    return `let ${name}: ${plan.type}[${quote(member.name)}]${member.required ? " | undefined" : ""}`;
  }
  const type = wireType(member, out);
  if (member.cardinality === "map") return `const ${name} = new ${type}()`;
  if (member.cardinality === "list") return `let ${name}: ${type} = []`;
  if (member.hasPresence || member.type.kind === "message") return `let ${name}: ${type} | undefined`;
  if (member.type.kind === "enum") return `let ${name}: ${type} = ${zeroNames(member.type.enum)[0]}`;
  const kind = SCALAR_KINDS[member.type.scalar];
  // Empty bytes are an allocation, so they are only made if the field is absent.
  return kind === "bytes" ? `let ${name}: ${type} | undefined` : `let ${name} = ${zeroValue(kind, out)}`;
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
  const inOneCall = isWide(plan.fields);
  const required = (which: number | string): string =>
    inOneCall ? `${runtime(out, "orMissing")}(${name}, ${which})` : `${name} ?? ${runtime(out, "missing")}(${which})`;
  if (member.kind === "oneof") {
    const value = member.required ? required(quote(member.protoName)) : name;
    if (!isWideOneof(member)) return value;
    return `${member.required ? `(${value})` : value} as ${plan.type}[${quote(member.name)}]`;
  }
  const { type } = member;
  if (member.hasPresence && member.required) return converted(member, required(member.number), out);
  if (type.kind === "enum" && isNonzeroEnum(member)) {
    return converted(member, `${runtime(out, "nonzero")}(${member.number}, ${name}, ${zeroNames(type.enum)[0]})`, out);
  }
  const isBytes =
    member.cardinality === "singular" && !member.hasPresence && type.kind === "scalar" && type.scalar === "bytes";
  if (!isBytes) return converted(member, name, out);
  const bytes = inOneCall ? `${runtime(out, "orNoBytes")}(${name})` : `${name} ?? ${runtime(out, "noBytes")}()`;
  return converted(member, bytes, out);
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
