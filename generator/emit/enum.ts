import type { Output } from "../customizers/customizer.js";
import type { Enum, EnumValue } from "../model/model.js";
import { printValueDoc } from "./message.js";
import { PURE, runtime, runtimeType } from "./runtime.js";
import { quote } from "./syntax.js";

export function printEnum(enumeration: Enum, out: Output): void {
  const { name, open, values } = enumeration;
  const alternatives = values.map((value) => quote(value.protoName));
  if (open) alternatives.push(runtimeType(out, "Unrecognized"));
  out.doc(enumeration);
  out.print(`export type ${name} =\n  | ${alternatives.join("\n  | ")};`);
  printValueDoc(enumeration, out);
  out.print(`export const ${name}: ${runtimeType(out, open ? "OpenEnum" : "ClosedEnum")}<{`);
  const firstByNumber = new Map(values.toReversed().map((value) => [value.number, value]));
  for (const value of values) {
    const first = firstByNumber.get(value.number) as EnumValue;
    out.doc(first === value ? value : withAliasDoc(value, first), "  ");
    out.print(`  ${value.name}: ${quote(value.protoName)};`);
  }
  out.print(`}> = ${PURE} ${runtime(out, open ? "openEnum" : "closedEnum")}(${quote(enumeration.fullName)}, [`);
  for (const value of values) out.print(`  [${rowOf(value).join(", ")}],`);
  out.print("]);");
}

/**
 * At run time an alias holds the first name of its number, since that is what `decode` returns. Its key keeps its own
 * name as its type, so that a `switch` or a `Record` over both keys compiles.
 */
function withAliasDoc(alias: EnumValue, first: EnumValue): EnumValue {
  const tag = `@deprecated Use \`${first.name}\`. This alias holds its value, \`${quote(first.protoName)}\`.`;
  return { ...alias, doc: [...alias.doc.filter((line) => line !== "@deprecated"), tag] };
}

function rowOf({ protoName, number, name, jsonName }: EnumValue): (string | number)[] {
  if (jsonName !== protoName) return [quote(protoName), number, quote(name), quote(jsonName)];
  return name === protoName ? [quote(protoName), number] : [quote(protoName), number, quote(name)];
}
