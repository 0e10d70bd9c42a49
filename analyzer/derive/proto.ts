// Prints the `.proto`.
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { InputError } from "../../support/errors.js";
import { VALUE_SCALARS } from "./scalars.js";
import type { DerivedEnum, DerivedField, DerivedFile, DerivedMessage, Value } from "./schema.js";
import { valueName } from "./spelling.js";

type DerivedType = DerivedMessage | DerivedEnum;

export const TIMESTAMP = "google.protobuf.Timestamp";

const KEYWORDS = [
  ...Object.values(VALUE_SCALARS).flat(),
  ..."enum export extend extensions group local map message oneof option optional repeated required reserved".split(
    " ",
  ),
];

export function printProto(file: DerivedFile, packageName: string): string {
  checkImports(file);
  const usesDate = fieldsIn(file).some(({ value }) => value.kind === "date");
  const imports = [
    ...(usesDate ? ["google/protobuf/timestamp"] : []),
    ...importsOf(file)
      .map(({ stem }) => stem)
      .sort(),
  ];
  // A nested type hides a type of its name further out, and so does a keyword.
  const inner = file.types.flatMap(({ name }) => name.split(".").slice(1));
  const hiding = new Set([...inner, ...packageName.split("."), ...KEYWORDS]);
  const spell = (value: Value): string => {
    const name = typeNameOf(value);
    if (value.kind === "scalar" || !hiding.has(name.split(".")[0] ?? "")) return name;
    return value.kind === "date" ? `.${name}` : `.${packageName}.${name}`;
  };
  const print = (type: DerivedType): string[] => {
    const nested = file.types.filter(({ name }) => name.slice(0, name.lastIndexOf(".") + 1) === `${type.name}.`);
    const members = type.kind === "enum" ? valueLines(type) : messageLines(type, spell);
    const body = [reservedLines(type), members, ...nested.map(print)].filter((part) => part.length > 0);
    const indented = body.flatMap((part, index) => [
      ...(index > 0 ? [""] : []),
      ...part.map((line) => line && `  ${line}`),
    ]);
    return [...commentLines(type.comment), `${type.kind} ${type.name.split(".").at(-1)} {`, ...indented, "}"];
  };
  const parts = [
    ['syntax = "proto3";'],
    [`package ${packageName};`],
    imports.map((stem) => `import ${JSON.stringify(`${stem}.proto`)};`),
    ...file.types.filter(({ name }) => !name.includes(".")).map(print),
  ];
  return `${parts.flatMap((lines) => lines.join("\n") || []).join("\n\n")}\n`;
}

/** The name of a value's type within the package. */
export function typeNameOf(value: Value): string {
  if (value.kind === "scalar") return value.scalar;
  return value.kind === "date" ? TIMESTAMP : value.name;
}

/** Such as `repeated string`: all that decides how stored data is read. */
export function declaredType(value: string, isList: boolean, mapKey: string | undefined): string {
  if (mapKey !== undefined) return `map<${mapKey}, ${value}>`;
  return isList ? `repeated ${value}` : value;
}

/** The fields of all the messages in a file. */
export function fieldsIn(file: DerivedFile): DerivedField[] {
  return file.types.flatMap((type) => (type.kind === "message" ? type.fields : []));
}

function messageLines({ fields, oneof }: DerivedMessage, spell: (value: Value) => string): string[] {
  const lines = fields.flatMap((field) => fieldLines(field, spell));
  return oneof ? [`oneof ${oneof.name} {`, ...lines.map((line) => `  ${line}`), "}"] : lines;
}

function fieldLines(field: DerivedField, spell: (value: Value) => string): string[] {
  const { key, name, number, presence, container, mapKey, value } = field;
  const type = declaredType(spell(value), container === "array", mapKey);
  const options = lowerCamel(name) === key ? "" : ` [json_name = ${JSON.stringify(key)}]`;
  return [
    ...commentLines(field.comment),
    `${presence === "always" ? "" : "optional "}${type} ${name} = ${number}${options};`,
  ];
}

/** proto3 wants the zero value first. */
function valueLines({ name, values, removedZero }: DerivedEnum): string[] {
  const zero = values.find(({ number }) => number === 0);
  const first = removedZero
    ? `${removedZero} = 0 [deprecated = true];`
    : `${zero?.name ?? valueName(name, "unspecified")} = 0;`;
  return [first, ...values.filter((value) => value !== zero).map((value) => `${value.name} = ${value.number};`)];
}

function reservedLines({ reserved: { numbers, names } }: DerivedType): string[] {
  const ranges = numbers.toSorted(([a], [b]) => a - b).map(([from, to]) => (from === to ? from : `${from} to ${to}`));
  return [ranges, names.toSorted().map((name) => JSON.stringify(name))]
    .filter((list) => list.length > 0)
    .map((list) => `reserved ${list.join(", ")};`);
}

function commentLines(comment: string): string[] {
  return comment === "" ? [] : comment.split(/\r\n?|\n/).map((line) => `// ${line.replaceAll("\0", "")}`.trimEnd());
}

function importsOf(file: DerivedFile): DerivedFile[] {
  const used = fieldsIn(file).flatMap(({ value }) => ("file" in value && value.file !== file ? [value.file] : []));
  return [...new Set(used)];
}

function checkImports(start: DerivedFile): void {
  const reached = new Set(importsOf(start));
  for (const file of reached) {
    const back = fieldsIn(file).find(({ value }) => "file" in value && value.file === start);
    if (back) {
      throw new InputError(
        `${back.place}: ${start.stem}.proto and ${file.stem}.proto would import each other, which protobuf forbids. Put these types in one file.`,
      );
    }
    for (const next of importsOf(file)) reached.add(next);
  }
}
