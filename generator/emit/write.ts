// A line for each field, in the order of their numbers, as protoc's own code writes them.
import type { Output } from "../customizers/customizer.js";
import type { Oneof } from "../model/model.js";
import { declared, inParts, isInterpreted, isWide, isWideOneof } from "./codec-parts.js";
import { type CodecPlan, entryTagsOf, keyOf, packedTagOf, tagOf, typeArgument } from "./codec-plan.js";
import { converterOf } from "./converters.js";
import { runtime, runtimeFor, runtimeType } from "./runtime.js";
import { SCALAR_KINDS, zeroValue } from "./scalars.js";
import { propertyAccess, quote } from "./syntax.js";
import { type AnyField, isNonzeroEnum, wireType, zeroNames } from "./types.js";

export function printWrite(plan: CodecPlan, out: Output): void {
  if (isInterpreted(plan)) {
    out.print(
      `  write: ($w, $m) => ${runtime(out, "writeByTable")}($w, $m, ${plan.type}, ${runtime(out, "encodeAs")}),`,
    );
    return;
  }
  const { writer: w, message: m } = plan;
  const ordered = plan.fields.toSorted((a, b) => a.number - b.number);
  const started = new Set<Oneof>();
  const statements = ordered.map((field, index) => {
    if (field.kind !== "field" || !field.oneof) return fieldLines(field, plan, out);
    const run = casesFrom(index, ordered, field.oneof);
    const isFirst = started.size < started.add(field.oneof).size;
    return run.length > 0 ? oneofLines(field.oneof, run, isFirst, plan, out) : [];
  });
  const lines = [
    ...plan.members.flatMap((member) => (member.kind === "oneof" ? oneofVariable(member, plan, out) : [])),
    ...(isWide(ordered) ? writeInParts(statements) : statements.flat()),
  ];
  if (plan.unknownFields === "keep") lines.push(`${runtime(out, "writeUnknown")}(${w}, ${m}.$unknown);`);
  if (lines.length === 0) out.print("  write() {},");
  else out.print(`  write(${w}, ${m}${plan.type && `: ${plan.type}`}) {\n    ${lines.join("\n    ")}\n  },`);
}

/** `statements` has an entry for each field, so that a long `switch` shares its part with little else. */
function writeInParts(statements: readonly string[][]): string[] {
  const parts = inParts(statements)
    .map((part) => part.flat())
    .filter((lines) => lines.length > 0);
  return [
    ...parts.map((_, index) => `$part${index}();`),
    ...parts.flatMap((lines, index) => declared(`$part${index}(): void`, lines)),
  ];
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

/**
 * The cases of a oneof share one `switch` if no other field's number lies between them. Gives the cases of the `switch`
 * that starts at `index`, or none if an earlier `switch` has this field.
 */
function casesFrom(index: number, ordered: readonly AnyField[], oneof: Oneof): AnyField[] {
  const isCase = (other: AnyField | undefined): boolean => other?.kind === "field" && other.oneof === oneof;
  if (isCase(ordered[index - 1])) return [];
  let end = index + 1;
  while (isCase(ordered[end])) end++;
  return ordered.slice(index, end);
}

function oneofVariable(oneof: Oneof, plan: CodecPlan, out: Output): string[] {
  if (!isWideOneof(oneof)) return [];
  const value = propertyAccess(plan.message, oneof.name);
  return [`const ${plan.localOf(oneof)} = ${value} as ${runtimeType(out, "AnyOneof")}<never>;`];
}

function oneofLines(oneof: Oneof, run: readonly AnyField[], isFirst: boolean, plan: CodecPlan, out: Output): string[] {
  const value = isWideOneof(oneof) ? plan.localOf(oneof) : propertyAccess(plan.message, oneof.name);
  const lines = run.map(
    (member) =>
      `  case ${quote(member.name)}: ${writeValue(member, converted(member, `${value}.value`, out), plan, out)} break;`,
  );
  // The first `switch` also checks the case, so it names those of the later ones.
  if (isFirst) {
    const written = new Set(run);
    const later = oneof.fields.filter((member) => !written.has(member));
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
  return kind === "float" ? `!${runtime(out, "isZero")}(${value})` : `${value} !== ${zeroValue(kind, out)}`;
}

function converted(field: AnyField, value: string, out: Output): string {
  const converter = converterOf(field, out);
  return converter ? `${runtime(out, "encodeAs")}(${field.number}, ${converter}, ${value})` : value;
}
