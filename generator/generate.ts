import { InputError } from "../support/errors.js";
import { compareText } from "../support/paths.js";
import { assemble } from "./assemble/assemble.js";
import { formatFiles } from "./assemble/format.js";
import type { Config } from "./config/schema.js";
import type { Customizer, GeneratedFile } from "./customizers/customizer.js";
import { addCode, configureHook, transform } from "./customizers/run.js";
import { services } from "./customizers/services.js";
import { printFile } from "./emit/file.js";
import { Modules } from "./emit/modules.js";
import { FileOutput, type Run } from "./emit/output.js";
import { Symbols } from "./emit/symbols.js";
import type { Descriptors } from "./load/load.js";
import { buildModel } from "./model/build.js";
import { resolvePaths } from "./settings/paths.js";

export interface GenerateResult {
  /** Sorted by path. */
  readonly files: readonly GeneratedFile[];
  readonly warnings: readonly string[];
}

export interface GenerateContext {
  /** Where the config stands. */
  readonly folder: string;
  /** As a plugin: write only the inputs, and let rules speak of files that are not at hand. */
  readonly asPlugin?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Generates code and writes nothing. Relative paths in `config` start at the working folder. */
export async function generate(descriptors: Descriptors, config: Config = {}): Promise<GenerateResult> {
  const { validateConfig } = await import("./config/validate.js");
  const folder = process.cwd();
  return generateFiles(descriptors, resolvePaths(validateConfig(config, "generate"), folder), { folder });
}

/** `config` must be valid, and its paths absolute. */
export async function generateFiles(
  descriptors: Descriptors,
  config: Config,
  context: GenerateContext,
): Promise<GenerateResult> {
  const { folder, asPlugin, onProgress } = context;
  if (config.tsProto !== undefined) {
    const { generateWithTsProto } = await import("./ts-proto/engine.js");
    const { files, warnings } = await generateWithTsProto(descriptors, config, context);
    const assembled = config.format ? await formatFiles(files, config.out ?? folder, folder) : files;
    return { files: sortedByPath(assembled).map((file) => transform(config.customize ?? [], file)), warnings };
  }
  const customizers = await customizersOf(config);
  const model = buildModel(descriptors, config, {
    configure: await configureHook(customizers, folder),
    partial: asPlugin,
  });
  const run: Run = {
    symbols: new Symbols(),
    modules: new Modules(config),
    warnings: [...(descriptors.warnings ?? []), ...model.warnings],
  };
  const inputs = new Set(descriptors.inputs);
  const schemas = model.files.filter((file) => (asPlugin ? inputs.has(file.fullName) : file.generated));
  const isCustomized = config.customize?.some((own) => own.file || own.message || own.enum || own.service) === true;
  const emitted = schemas.flatMap((schema, index) => {
    onProgress?.(index, schemas.length);
    const out = new FileOutput(run, schema);
    printFile(schema, out);
    for (const customizer of customizers) addCode(customizer, schema, out);
    return out.finish().map((file) => ({ ...file, schema, isCustomized }));
  });
  const files = sortedByPath(await assemble(emitted, config, folder)).map((file) => transform(customizers, file));
  return { files, warnings: run.warnings };
}

/** The built-in ones come first, and give way to one of the user's with their name. */
async function customizersOf(config: Config): Promise<Customizer[]> {
  const own = config.customize ?? [];
  const builtIn: Customizer[] = [services];
  if (config.zod) builtIn.push((await import("./customizers/zod/index.js")).zod);
  return [...builtIn.filter(({ name }) => !own.some((customizer) => customizer.name === name)), ...own];
}

function sortedByPath(files: readonly GeneratedFile[]): GeneratedFile[] {
  const sorted = files.toSorted((a, b) => compareText(a.path, b.path));
  const twin = sorted.find((file, index) => file.path === sorted[index + 1]?.path);
  if (twin !== undefined)
    throw new InputError(`${twin.path}: two schemas would be generated as this file. Rename one.`);
  return sorted;
}
