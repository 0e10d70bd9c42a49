// A line for each field, in the order of their numbers, as protoc's own code writes them.
import type { Output } from "../customizers/customizer.js";
import type { Field, Oneof } from "../model/model.js";
import { type CodecPlan, entryTagsOf, keyOf, packedTagOf, tagOf, typeArgument } from "./codec-plan.js";
import { converterOf } from "./converters.js";
import { runtime, runtimeFor } from "./runtime.js";
import { SCALAR_KINDS, ZERO_LITERALS } from "./scalars.js";
import { propertyAccess, quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum, wireType, zeroNames } from "./types.js";

/** tsc gives up on the control flow of a function with about 2,000 branches. */
const MOST_PER_FUNCTION = 500;

export function printWrite(plan: CodecPlan, out: Output): void {
  const { writer: w, message: m } = plan;
  const ordered = plan.fields.toSorted((a, b) => a.number - b.number);
  const statements = ordered.map((field, index) =>
    field.kind === "field" && field.oneof
      ? oneofLines(field, field.oneof, ordered, index, plan, out)
      : fieldLines(field, plan, out),
  );
  const lines = statements.length > MOST_PER_FUNCTION ? inParts(statements) : statements.flat();
  if (plan.unknownFields === "keep")
    lines.push(`if (${m}.$unknown !== undefined) ${runtime(out, "writeUnknown")}(${w}, ${m}.$unknown);`);
  if (lines.length === 0) out.print("  write() {},");
  else out.print(`  write(${w}, ${m}) {\n    ${lines.join("\n    ")}\n  },`);
}

function inParts(statements: readonly string[][]): string[] {
  return Array.from({ length: Math.ceil(statements.length / MOST_PER_FUNCTION) }, (_, part) => {
    const lines = statements.slice(part * MOST_PER_FUNCTION, (part + 1) * MOST_PER_FUNCTION).flat();
    return [`const $part${part} = (): void => {`, ...lines.map((line) => `  ${line}`), "};", `$part${part}();`];
  }).flat();
}

function fieldLines(field: AnyField, plan: CodecPlan, out: Output): string[] {
  const value = propertyAccess(plan.message, keyOf(field));
  const wire = converted(field, value, out);
  if (field.cardinality !== "singular" || (field.hasPresence && field.required) || isNonzeroEnum(field)) {
    return [writeValue(field, wire, plan, out)];
  }
  if (field.hasPresence) return [`if (${value} !== undefined) ${writeValue(field, wire, plan, out)}`];
  if (wire === value) return [`if (${isSet(field, value, out)}) ${writeValue(field, value, plan, out)}`];
  const name = plan.localOf(field);
  return [
    `const ${name}: ${wireType(field, out)} = ${wire};`,
    `if (${isSet(field, name, out)}) ${writeValue(field, name, plan, out)}`,
  ];
}

/** The cases of a oneof share one `switch` if no other field's number lies between them. */
function oneofLines(
  field: Field,
  oneof: Oneof,
  ordered: readonly AnyField[],
  index: number,
  plan: CodecPlan,
  out: Output,
): string[] {
  const isCase = (other: AnyField | undefined): boolean => other?.kind === "field" && other.oneof === oneof;
  if (isCase(ordered[index - 1])) return [];
  let end = index + 1;
  while (isCase(ordered[end])) end++;
  const run = ordered.slice(index, end);
  const value = propertyAccess(plan.message, oneof.name);
  const lines = run.map(
    (member) =>
      `  case ${quote(member.name)}: ${writeValue(member, converted(member, `${value}.value`, out), plan, out)} break;`,
  );
  // The first `switch` also checks the case, so it names those of the later ones.
  if (oneof.fields.every((member) => member.number >= field.number)) {
    const later = oneof.fields.filter((member) => !run.includes(member));
    if (later.length > 0) lines.push(`  ${later.map((member) => `case ${quote(member.name)}:`).join(" ")} break;`);
    lines.push(
      `  default: ${runtime(out, "noCase")}(${quote(oneof.protoName)}, ${value}${oneof.required ? ", true" : ""});`,
    );
  }
  return [`switch (${value}?.case) {`, ...lines, "}"];
}

function writeValue(field: AnyField, value: string, { writer: w }: CodecPlan, out: Output): string {
  const { type } = field;
  const head = `${w}, ${field.packed ? packedTagOf(field) : tagOf(field)}, ${value}`;
  const write = runtimeFor(
    out,
    "write",
    type.kind === "scalar" ? type.scalar : isNonzeroEnum(field) ? "nonzeroEnum" : type.kind,
  );
  const tail = typeArgument(field, out);
  if (field.cardinality === "singular") return `${write}(${head}${tail});`;
  if (field.mapKey) {
    const [keyTag, valueTag] = entryTagsOf(field, field.mapKey);
    return `${runtime(out, "writeMap")}(${head}, ${keyTag}, ${runtimeFor(out, "write", field.mapKey)}, ${valueTag}, ${write}${tail});`;
  }
  if (field.packed)
    return `${runtimeFor(out, "writePacked", type.kind === "scalar" ? type.scalar : "enum")}(${head}${tail});`;
  return `${runtime(out, "writeList")}(${head}, ${write}${tail});`;
}

/** Whether a field without presence is written. A value of the wrong type counts as set, so that it fails. */
function isSet({ type }: AnyField, value: string, out: Output): string {
  if (type.kind === "enum")
    return zeroNames(type.enum)
      .map((zero) => `${value} !== ${zero}`)
      .join(" && ");
  const kind = SCALAR_KINDS[type.kind === "scalar" ? type.scalar : "bytes"];
  if (kind === "bytes") return `!${runtime(out, "isEmpty")}(${value})`;
  return kind === "float" ? `!${runtime(out, "isZero")}(${value})` : `${value} !== ${ZERO_LITERALS[kind]}`;
}

function converted(field: AnyField, value: string, out: Output): string {
  const converter = converterOf(field, out);
  return converter ? `${runtime(out, "encodeAs")}(${field.number}, ${converter}, ${value})` : value;
}
