// Finds ts-proto, and runs it as protoc would.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { CodeGeneratorRequestSchema, CodeGeneratorResponseSchema } from "@bufbuild/protobuf/wkt";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { splitSet } from "../load/descriptor-set.js";
import type { Descriptors } from "../load/load.js";

/** Those of ts-proto's options that hardening depends on, after ts-proto has applied its defaults. */
export interface ResolvedOptions {
  readonly oneof: string;
  readonly snakeToCamel: readonly string[];
  readonly stringEnums: boolean;
  readonly unknownFields: boolean;
  readonly useJsonName?: boolean;
  readonly outputEncodeMethods: boolean | string;
}

/** An installed ts-proto: the path of its plugin, and the functions of it that are used here. */
export interface TsProto {
  readonly version: string;
  readonly plugin: string;
  defaultOptions(): Record<string, unknown>;
  optionsFromParameter(parameter: string): ResolvedOptions;
  maybeSnakeToCamel(name: string, options: ResolvedOptions): string;
}

const PROTO_FILE = 15;
const require = createRequire(import.meta.url);

/** The copy that a project in `folder` has, so that its output stays as it was, or else ours. */
export function findTsProto(folder: string): TsProto {
  const manifest = require.resolve("ts-proto/package.json", {
    paths: [folder, dirname(fileURLToPath(import.meta.url))],
  });
  const home = dirname(manifest);
  const { version } = require(manifest) as { version: string };
  if (!version.startsWith("2.")) {
    throw new InputError(
      `${displayPath(home)} is ts-proto ${version}, but \`tsProto\` works with version 2. Install that.`,
    );
  }
  const modules = join(home, "build/src");
  const plugin = join(modules, "plugin.js");
  return { ...require(join(modules, "options.js")), ...require(join(modules, "case.js")), version, plugin };
}

export async function runTsProto(
  { plugin }: TsProto,
  { set, inputs }: Descriptors,
  parameter: string,
): Promise<{ files: GeneratedFile[]; warnings: string[] }> {
  const head = create(CodeGeneratorRequestSchema, { fileToGenerate: [...inputs], parameter });
  const request = new BinaryWriter().raw(toBinary(CodeGeneratorRequestSchema, head));
  for (const { bytes } of splitSet(set) ?? []) request.tag(PROTO_FILE, WireType.LengthDelimited).bytes(bytes);

  const child = spawn(process.execPath, [plugin]);
  // If it ends without reading, its exit code tells why.
  child.stdin.on("error", () => {}).end(request.finish());
  const [output, errors, code] = await Promise.all([
    child.stdout.toArray(),
    child.stderr.toArray(),
    new Promise((resolve, reject) => child.on("close", resolve).on("error", reject)),
  ]);
  const stderr = Buffer.concat(errors).toString().split("\n").filter(Boolean);
  if (code !== 0) {
    // It prints "FAILED!", the message, and then the stack, which starts with the message again.
    const reason = stderr[0]?.replace(/^FAILED!(.*?)\w*Error: \1$/, "$1") ?? "it was ended before it had finished";
    throw new InputError(`ts-proto failed: ${reason}`);
  }
  const { file, error } = fromBinary(CodeGeneratorResponseSchema, Buffer.concat(output));
  if (error) throw new InputError(`ts-proto failed: ${error}`);
  return { files: file.map(({ name, content }) => ({ path: name, text: content })), warnings: stderr };
}
