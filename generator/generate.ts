import { InputError } from "../support/errors.js";
import { compareText } from "../support/paths.js";
import { assemble } from "./assemble/assemble.js";
import { formatFiles } from "./assemble/format.js";
import type { Emitted } from "./assemble/namespaces.js";
import type { Config } from "./config/schema.js";
import type { Customizer, GeneratedFile } from "./customizers/customizer.js";
import { addCode, configureHook, transform } from "./customizers/run.js";
import { services } from "./customizers/services.js";
import { printFile } from "./emit/file.js";
import { Modules } from "./emit/modules.js";
import { FileOutput, type Run } from "./emit/output.js";
import { Symbols } from "./emit/symbols.js";
import type { Descriptors } from "./load/load.js";
import { buildModel, type Model } from "./model/build.js";
import type { File } from "./model/model.js";
import { foldCase } from "./output/fold-case.js";
import { resolvePaths } from "./settings/paths.js";
import { checkTarget } from "./targets/fit.js";

/** What `generate` returns. */
export interface GenerateResult {
  /** The files that belong in `out`, sorted by path. */
  readonly files: readonly GeneratedFile[];
  /** What the command would print as warnings. */
  readonly warnings: readonly string[];
}

export interface GenerateContext {
  /** Where the config stands. */
  readonly folder: string;
  /** As a plugin: write only the inputs, and let rules speak of files that are not at hand. */
  readonly asPlugin?: boolean;
  /**
   * Set when the descriptors are only a part of a project, so that a rule may match nothing. It holds the files of the
   * other parts, which stay in the index.
   */
  readonly neighbours?: readonly Omit<Emitted, "isCustomized">[] | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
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
  const engine = config.tsProto === undefined ? withOwnEngine : withTsProto;
  const { files, warnings } = await engine(descriptors, config, context);
  return { files: sortedByPath(files), warnings: [...(descriptors.warnings ?? []), ...warnings] };
}

async function withTsProto(
  descriptors: Descriptors,
  config: Config,
  context: GenerateContext,
): Promise<GenerateResult> {
  const { folder } = context;
  const { generateWithTsProto } = await import("./ts-proto/engine.js");
  const { files, warnings } = await generateWithTsProto(descriptors, config, context);
  const assembled = config.format ? await formatFiles(files, config.out ?? folder, folder) : files;
  return {
    files: sortedByPath(assembled).map((file) => transform(config.customize ?? [], file)),
    warnings: [...warnings, ...caseClashes(files.map(({ path }) => [path, path]))],
  };
}

async function withOwnEngine(
  descriptors: Descriptors,
  config: Config,
  context: GenerateContext,
): Promise<GenerateResult> {
  const { folder, asPlugin, neighbours, onProgress } = context;
  const { out = folder, target = "ts" } = config;
  const customizers = await customizersOf(config);
  const model = buildModel(descriptors, config, {
    configure: await configureHook(customizers, folder),
    partial: asPlugin || neighbours !== undefined,
  });
  const inputs = new Set(descriptors.inputs);
  const schemas = model.files.filter((file) => (asPlugin ? inputs.has(file.fullName) : file.generated));
  const inProject = [...schemas, ...(neighbours ?? []).map(({ schema }) => schema)];
  const warnings = [
    ...checkTarget(config, out),
    ...model.warnings,
    ...caseClashes(inProject.map(({ name, fullName }) => [name, fullName])),
    ...(await externWarnings(model, out)),
  ];
  const run: Run = { symbols: new Symbols(), modules: new Modules(config), warnings };
  const isCustomized = config.customize?.some((own) => own.file || own.message || own.enum || own.service) === true;
  const emitted = schemas.flatMap((schema, index) => {
    onProgress?.(index, schemas.length);
    const output = new FileOutput(run, schema);
    printFile(schema, output);
    for (const customizer of customizers) addCode(customizer, schema, output);
    return output.finish().map((file) => ({ ...file, schema, isCustomized }));
  });
  const own = new Set(schemas.map(({ fullName }) => fullName));
  const kept = (neighbours ?? [])
    .filter(({ schema }) => !own.has(schema.fullName))
    .map((file) => ({ ...file, isCustomized }));
  const files = sortedByPath(await assemble(emitted, kept, config, folder)).map((file) => transform(customizers, file));
  return { files: target === "ts" ? files : await withMaps(files, schemas, model, descriptors, out), warnings };
}

/** The built-in ones come first, and give way to one of the user's with their name. */
async function customizersOf(config: Config): Promise<Customizer[]> {
  const own = config.customize ?? [];
  const builtIn: Customizer[] = [services];
  if (config.zod) builtIn.push((await import("./customizers/zod/index.js")).zod);
  return [...builtIn.filter(({ name }) => !own.some((customizer) => customizer.name === name)), ...own];
}

async function externWarnings({ externSubpackages }: Model, out: string): Promise<string[]> {
  if (externSubpackages.length === 0) return [];
  return (await import("./assemble/extern-check.js")).checkExternSubpackages(externSubpackages, out);
}

/** Maps come last, since formatting and transforms move the lines that they point from. */
async function withMaps(
  files: readonly GeneratedFile[],
  schemas: readonly File[],
  { positionOf }: Model,
  { paths }: Descriptors,
  out: string,
): Promise<GeneratedFile[]> {
  const { withDeclarationMap } = await import("./targets/declaration-map.js");
  const byPath = new Map(schemas.map((schema) => [`${schema.name}.pb.d.ts`, schema]));
  return files.flatMap((file) => {
    const schema = byPath.get(file.path);
    return schema ? withDeclarationMap(file, { schema, path: paths?.get(schema.fullName), positionOf }, out) : file;
  });
}

function sortedByPath(files: readonly GeneratedFile[]): GeneratedFile[] {
  const sorted = files.toSorted((a, b) => compareText(a.path, b.path));
  const duplicate = sorted.find((file, index) => file.path === sorted[index + 1]?.path);
  if (duplicate !== undefined)
    throw new InputError(`${duplicate.path}: two schemas would be generated as this file. Rename one.`);
  return sorted;
}

/** A warning for each pair of outputs that are one file on macOS and Windows. */
function caseClashes(outputs: readonly (readonly [path: string, schema: string])[]): string[] {
  const seen = new Map<string, string>();
  return [...new Map(outputs)].flatMap(([path, schema]) => {
    const other = seen.get(foldCase(path));
    seen.set(foldCase(path), schema);
    return other === undefined
      ? []
      : `${other} and ${schema} differ only in letter case, so on macOS and Windows the output of one overwrites that of the other. Rename one.`;
  });
}
