// Prints the codec: the generator's own, over the user's types in place of generated ones.

import type { Config } from "../../generator/config/schema.js";
import type { Reference } from "../../generator/customizers/customizer.js";
import { printEnum } from "../../generator/emit/enum.js";
import { printMessageInterface, printMessageType } from "../../generator/emit/message.js";
import { Modules } from "../../generator/emit/modules.js";
import { FileOutput, type Run } from "../../generator/emit/output.js";
import { PURE, runtime, runtimeType } from "../../generator/emit/runtime.js";
import { Symbols } from "../../generator/emit/symbols.js";
import { quote } from "../../generator/emit/syntax.js";
import type { Descriptors } from "../../generator/load/load.js";
import { buildModel } from "../../generator/model/build.js";
import type { File, Message } from "../../generator/model/model.js";
import { fromOut } from "../../generator/settings/paths.js";
import { fieldsIn } from "./proto.js";
import type { DerivedFile, DerivedMessage, Discriminant, Holding, Origin } from "./schema.js";
import { adapt, literalsName, OWN_FILE, placeOf, variantsName, WIRE } from "./settings.js";

class DerivedOutput extends FileOutput {
  override import(name: string, from: string | File, extension?: string): Reference {
    return from === OWN_FILE
      ? { toString: () => name, asType: name, asValue: name }
      : super.import(name, from, extension);
  }
}

/** The text of each file's `.pb.ts`, without its first line. The paths in `config` are absolute. */
export function printCodecs(
  files: readonly DerivedFile[],
  packageName: string,
  descriptors: Descriptors,
  config: Config,
): string[] {
  const types = new Map(files.flatMap((file) => file.types.map((type) => [`${packageName}.${type.name}`, type])));
  const model = buildModel(descriptors, config, {
    configure: (element) => [[adapt(element, types), placeOf(element, types)]],
  });
  const declarations = new Map(
    model.files.flatMap((file) => [...file.messages, ...file.enums]).map((one) => [types.get(one.fullName), one]),
  );
  const run: Run = { symbols: new Symbols(), modules: new Modules(config), warnings: [] };
  return files.map((file) => {
    const schema = model.files.find(({ fullName }) => fullName === `${file.stem}.proto`) as File;
    const out = new DerivedOutput(run, schema);
    for (const enumeration of schema.enums) {
      out.print("");
      printEnum(enumeration, out);
    }
    printConverters(file, out);
    const typeOf = (type: DerivedMessage): string => {
      const { name, file } = declarations.get(type) as Message;
      return out.import(type.oneof ? name.slice(0, -WIRE.length) : name, file).asType;
    };
    for (const message of schema.messages) {
      const derived = types.get(message.fullName) as DerivedMessage;
      const type = userType(derived.origin, specifierOf(file.source, config), typeOf, out);
      if (derived.oneof) printUnion(message, derived, type, out);
      else {
        out.print(`\nexport type ${message.name} = ${type};`);
        printMessageType(message, out, { omitsUnset: true });
      }
    }
    return out.finish()[0]?.text.replace(/.*\n\n/, "") ?? "";
  });
}

/** Prints a converter for each enum and union that the file's fields hold, and for each union that it declares. */
function printConverters(file: DerivedFile, out: FileOutput): void {
  const fields = fieldsIn(file);
  const enums = fields.flatMap((field) =>
    field.value.kind === "enum"
      ? [[literalsName(field.value, field), field.subset ?? field.value.values] as const]
      : [],
  );
  for (const [name, values] of new Map(enums)) {
    out.print(`\nconst ${name} = ${PURE} ${runtime(out, "literals")}([`);
    for (const value of values) out.print(`  [${literalText(value.literal)}, ${quote(value.name)}],`);
    out.print("]);");
  }
  for (const type of new Set([...file.types, ...fields.map(({ value }) => value)])) {
    if (type.kind !== "message" || type.oneof === undefined) continue;
    out.print(`\nconst ${variantsName(type)} = ${PURE} ${runtime(out, "variants")}(${quote(type.oneof.key)}, [`);
    for (const { key, value } of type.fields) {
      if ("origin" in value && "union" in value.origin)
        out.print(`  [${literalText(value.origin.discriminant)}, ${quote(key)}],`);
    }
    out.print("]);");
  }
}

/** Prints the message that holds a union on the wire, and a codec for the union itself. */
function printUnion(message: Message, union: DerivedMessage, type: string, out: FileOutput): void {
  const name = message.name.slice(0, -WIRE.length);
  out.print("");
  printMessageInterface(message, out);
  printMessageType(message, out);
  out.print(`\nexport type ${name} = ${type};`);
  const codec = `${PURE} ${runtime(out, "unionCodec")}(${message.name}, ${variantsName(union)})`;
  out.print(`export const ${name}: ${runtimeType(out, "UnionCodec")}<${name}> = ${codec};`);
}

/** The user's type, in terms of the exports of `source` and of the types that `typeOf` names. */
function userType(origin: Origin, source: string, typeOf: (type: DerivedMessage) => string, out: FileOutput): string {
  if ("exported" in origin) return out.import(origin.exported, source).asType;
  if ("union" in origin) {
    const { union, discriminant } = origin;
    return `${runtimeType(out, "Variant")}<${typeOf(union)}, ${quote(union.oneof?.key ?? "")}, ${quote(String(discriminant))}>`;
  }
  return partOf(`${out.global("NonNullable").asType}<${typeOf(origin.parent)}[${quote(origin.key)}]>`, origin.as, out);
}

function literalText(literal: Discriminant): string {
  return typeof literal === "string" ? quote(literal) : String(literal);
}

function partOf(whole: string, holding: Holding, out: FileOutput): string {
  if (holding === "wrapper") return `{ value: ${whole} }`;
  if (holding === "array") return `${whole}[number]`;
  if (holding === "record") return `${whole}[keyof ${whole}]`;
  return holding === "map"
    ? `${whole} extends ${out.global("ReadonlyMap").asType}<unknown, infer V> ? V : never`
    : whole;
}

function specifierOf(source: string, { out = "", importExtension = ".js" }: Config): string {
  return fromOut(source, out).replace(/(?:\.d)?\.([cm]?)tsx?$/, (whole, kind: string) => {
    if (importExtension === ".ts") return whole;
    return importExtension === "" && kind === "" ? "" : `.${kind}js`;
  });
}
