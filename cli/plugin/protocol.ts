import { isAbsolute } from "node:path";
import { create, maximumEdition, minimumEdition, toBinary } from "@bufbuild/protobuf";
import { CodeGeneratorResponseSchema, CodeGeneratorResponse_Feature as Feature } from "@bufbuild/protobuf/wkt";
import type { Config } from "../../generator/config/schema.js";
import type { GeneratedFile } from "../../generator/customizers/customizer.js";
import { generateFiles } from "../../generator/generate.js";
import { isBufConfig, readBufConfig } from "../../generator/load/buf.js";
import { forEachRecord, joinSet, type RawFile, rawFile } from "../../generator/load/descriptor-set.js";
import { findSchema } from "../../generator/load/find-schemas.js";
import { type Descriptors, loadDescriptors } from "../../generator/load/load.js";
import { buildModel } from "../../generator/model/build.js";
import { NoMatchError } from "../../generator/model/rule-check.js";
import { listOf } from "../../generator/settings/paths.js";
import { InputError } from "../../support/errors.js";
import { describe, warn } from "../report.js";
import { configFromParameter } from "./parameters.js";

// The fields of `CodeGeneratorRequest`.
const FILE_TO_GENERATE = 1;
const PARAMETER = 2;
const PROTO_FILE = 15;
const SOURCE_FILE_DESCRIPTORS = 17;

/** protoc and buf print it after a prefix of their own. */
function errorText(error: unknown): string {
  return error instanceof InputError && !process.env["STRICTPROTO_DEBUG"] ? error.message : describe(error);
}

/** Takes a `CodeGeneratorRequest` and gives a `CodeGeneratorResponse`, which carries any error. */
export async function respond(request: Uint8Array): Promise<Uint8Array> {
  const outcome = await filesFor(request).then(
    (files) => ({ file: files.map(({ path, text }) => ({ name: path, content: text })) }),
    (error: unknown) => ({ error: errorText(error) }),
  );
  const supportedFeatures = BigInt(Feature.PROTO3_OPTIONAL | Feature.SUPPORTS_EDITIONS);
  const response = create(CodeGeneratorResponseSchema, {
    ...outcome,
    supportedFeatures,
    minimumEdition,
    maximumEdition,
  });
  return toBinary(CodeGeneratorResponseSchema, response);
}

async function filesFor(request: Uint8Array): Promise<readonly GeneratedFile[]> {
  const { descriptors, parameter } = readRequest(request);
  const { config, folder } = await configFromParameter(parameter);
  checkOut(config);
  await checkMatches(descriptors, config);
  const paths = schemaPaths(descriptors, config);
  const { files, warnings } = await generateFiles({ ...descriptors, paths }, config, { folder, asPlugin: true });
  warn(warnings);
  return files;
}

function readRequest(request: Uint8Array): { descriptors: Descriptors; parameter: string } {
  const inputs: string[] = [];
  const files = new Map<string, RawFile>();
  const unstripped: RawFile[] = [];
  let parameter = "";
  try {
    forEachRecord(request, (number, value) => {
      if (number === FILE_TO_GENERATE) inputs.push(Buffer.from(value).toString());
      else if (number === PARAMETER) parameter = Buffer.from(value).toString();
      else if (number === PROTO_FILE) files.set(rawFile(value).name, rawFile(value));
      else if (number === SOURCE_FILE_DESCRIPTORS) unstripped.push(rawFile(value));
    });
  } catch {
    throw new InputError("the input is no CodeGeneratorRequest.");
  }
  // Prefer `source_file_descriptors`: unlike `proto_file`, they keep the options with source retention.
  for (const file of unstripped) files.set(file.name, file);
  return { descriptors: { set: joinSet(files.values()), inputs }, parameter };
}

/** For declaration maps. A plugin is told neither its import roots nor its output folder, so the config has to name both. */
function schemaPaths({ inputs }: Descriptors, { input, include, out, target = "ts" }: Config): Map<string, string> {
  if (target === "ts" || out === undefined) return new Map();
  const modules = listOf(input).flatMap((path) =>
    isBufConfig(path) ? readBufConfig(path).modules.map(({ root }) => root) : path,
  );
  const roots = [...modules, ...listOf(include), process.cwd()];
  return new Map(
    inputs.flatMap((name) => {
      const path = findSchema(name, roots);
      return path === undefined ? [] : [[name, path]];
    }),
  );
}

/** A plugin is not told where its output goes. */
function checkOut(config: Config): void {
  const converters = [config, ...(config.rules ?? [])].map(({ convert }) =>
    typeof convert === "object" ? convert.from : "",
  );
  const modules = [config.runtime ?? "", ...Object.values(config.extern ?? {}), ...converters];
  if (config.out === undefined && modules.some((module) => isAbsolute(module))) {
    throw new InputError(
      "the config names a module by a relative path, so it also needs `out`: the folder that the plugin writes to.",
    );
  }
}

/** A request may hold one folder of many, so a rule that matches nothing in it gets a second look in all of `input`. */
async function checkMatches(descriptors: Descriptors, config: Config): Promise<void> {
  if (!config.rules?.length && config.extern === undefined) return;
  try {
    buildModel(descriptors, config);
  } catch (error) {
    if (!(error instanceof NoMatchError)) return;
    if (listOf(config.input).length > 0) buildModel(await loadDescriptors(config), config);
    else
      throw new InputError(
        `${error.message}\nIf that is in a file outside this run, set \`input\` in the config, or \`strategy: all\` in buf.`,
      );
  }
}
