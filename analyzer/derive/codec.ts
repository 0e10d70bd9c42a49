// Prints the codec: the generator's own, over the user's types in place of generated ones.

import type { Config } from "../../generator/config/schema.js";
import type { Reference } from "../../generator/customizers/customizer.js";
import { printEnum } from "../../generator/emit/enum.js";
import { printMessageType } from "../../generator/emit/message.js";
import { Modules, RUNTIME_V1 } from "../../generator/emit/modules.js";
import { FileOutput, type Run } from "../../generator/emit/output.js";
import { PURE, runtime } from "../../generator/emit/runtime.js";
import { Symbols } from "../../generator/emit/symbols.js";
import { quote } from "../../generator/emit/syntax.js";
import type { Descriptors } from "../../generator/load/load.js";
import { buildModel } from "../../generator/model/build.js";
import type { Element, File, Message } from "../../generator/model/model.js";
import { draft } from "../../generator/model/tree.js";
import { fromOut } from "../../generator/settings/paths.js";
import type { Settings } from "../../generator/settings/schema.js";
import { fieldsIn } from "./proto.js";
import {
  type DerivedEnum,
  type DerivedField,
  type DerivedFile,
  type DerivedMessage,
  type Holding,
  isWrapper,
} from "./schema.js";

/** The module of the converters that a file declares for itself. */
const OWN_FILE = "own file";

class DerivedOutput extends FileOutput {
  override import(name: string, from: string | File, extension?: string): Reference {
    return from === OWN_FILE
      ? { toString: () => name, asType: name, asValue: name }
      : super.import(name, from, extension);
  }
}

/** The text of each file's `.pb.ts`, without its first line. `config` is anchored. */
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
    for (const used of new Set(fieldsIn(file).flatMap(({ value }) => (value.kind === "enum" ? [value] : [])))) {
      out.print(`\nconst ${literalsName(used)} = ${PURE} ${runtime(out, "literals")}([`);
      for (const { literal, name } of used.values) out.print(`  [${quote(literal)}, ${quote(name)}],`);
      out.print("]);");
    }
    for (const message of schema.messages) {
      const { origin } = types.get(message.fullName) as DerivedMessage;
      const type =
        "exported" in origin
          ? out.import(origin.exported, specifierOf(file.source, config)).asType
          : partOf(
              `${out.global("NonNullable").asType}<${out.ref(declarations.get(origin.holder) as Message).asType}[${quote(origin.key)}]>`,
              origin.as,
              out,
            );
      out.print(`\nexport type ${message.name} = ${type};`);
      printMessageType(message, out, { omitsUnset: true });
    }
    return out.finish()[0]?.text.replace(/.*\n\n/, "") ?? "";
  });
}

function partOf(whole: string, holding: Holding, out: FileOutput): string {
  if (holding === "wrapper") return `{ value: ${whole} }`;
  if (holding === "array") return `${whole}[number]`;
  if (holding === "record") return `${whole}[keyof ${whole}]`;
  return holding === "map"
    ? `${whole} extends ${out.global("ReadonlyMap").asType}<unknown, infer V> ? V : never`
    : whole;
}

/** Gives an element the user's key, and returns the settings that make its type the user's. */
function adapt(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): Settings {
  if (element.kind === "enum") draft(element).name += "$wire";
  const field = fieldOf(element, types);
  if (field === undefined) return element.kind === "file" ? { unknownFields: "strip", comments: false } : {};
  draft(element).name = field.key;
  const { presence, container, value } = field;
  return {
    required: presence === "always" && container === "value" && value.kind !== "scalar",
    omittable: presence === "omittable",
    maps: container === "record" ? "record" : "map",
    ...conversionOf(field),
  };
}

function conversionOf({ value }: DerivedField): Settings {
  if (value.kind === "date") return { convert: "date" };
  if (value.kind === "enum") return { convert: { from: OWN_FILE, name: literalsName(value) }, unknownFields: "reject" };
  if (value.kind === "message") return isWrapper(value) ? { convert: { from: RUNTIME_V1, name: "unwrapped" } } : {};
  // The user's may be a `Uint8Array<ArrayBuffer>`, as the decoded copy is.
  if (value.as === "Uint8Array") return { convert: { from: RUNTIME_V1, name: "unchanged" } };
  if (!value.scalar.endsWith("64") || value.as === "bigint") return {};
  // Not the `int64` setting, which would reach a map's keys too.
  return { convert: { from: RUNTIME_V1, name: value.as === "string" ? "int64AsString" : "int64AsNumber" } };
}

function fieldOf(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): DerivedField | undefined {
  if (element.kind !== "field") return undefined;
  return (types.get(element.parent.fullName) as DerivedMessage).fields.find(({ number }) => number === element.number);
}

function placeOf(element: Element, types: ReadonlyMap<string, DerivedMessage | DerivedEnum>): string {
  return fieldOf(element, types)?.place ?? element.fullName;
}

function literalsName({ name }: DerivedEnum): string {
  return `${name.replaceAll(".", "$")}$literals`;
}

function specifierOf(source: string, { out = "", importExtension = ".js" }: Config): string {
  return fromOut(source, out).replace(/(?:\.d)?\.([cm]?)tsx?$/, (whole, kind: string) => {
    if (importExtension === ".ts") return whole;
    return importExtension === "" && kind === "" ? "" : `.${kind}js`;
  });
}
