import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { SourceFile } from "typescript/ast";
import type { API, Checker } from "typescript/async";
import { outputStem } from "../../generator/model/names.js";
import { InputError } from "../../support/errors.js";
import { displayPath, toPosix } from "../../support/paths.js";
import { withScratch } from "../../support/scratch.js";
import { withCompiler } from "../../support/typescript/compiler.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { openWorkspace } from "../../support/typescript/workspace.js";
import { Collector } from "./collect.js";
import { Package } from "./package.js";
import type { DerivedFile } from "./schema.js";
import { configFor } from "./tsconfig.js";

const EXTENSION = /(\.d)?\.[cm]?tsx?$/;

/** Reads the marked types of these TypeScript files, whose paths are absolute. */
export async function readTypes(sources: readonly string[]): Promise<DerivedFile[]> {
  const files = [...new Set(sources)].sort().map((source): DerivedFile => {
    if (!existsSync(source)) throw new InputError(`${displayPath(source)}: no such file.`);
    if (!EXTENSION.test(source) || !statSync(source).isFile())
      throw new InputError(`${displayPath(source)}: this is no TypeScript file.`);
    return { source, stem: outputStem(basename(source).replace(EXTENSION, "")), types: [] };
  });
  const twin = files.find((file, index) => files.findIndex(({ stem }) => stem === file.stem) < index);
  if (twin)
    throw new InputError(`${displayPath(twin.source)}: another file would also become ${twin.stem}.proto. Rename one.`);

  await withCompiler(async (api) => {
    const config = await configFor(
      api,
      files.map(({ source }) => source),
    );
    await withScratch({ "tsconfig.json": JSON.stringify(config) }, (folder) => fill(files, api, folder));
  });
  return files;
}

/** Gives each file its types. `folder` holds a tsconfig that lists them. */
async function fill(files: readonly DerivedFile[], api: API, folder: string): Promise<void> {
  const project = (await openWorkspace(api, [folder])).projects.at(-1);
  if (project === undefined) throw new InputError("The files cannot be loaded.");
  const { program, checker } = project;
  const sources = await Promise.all(files.map(({ source }) => program.getSourceFile(toPosix(source))));
  const inputs = new Map(files.map((file, index) => [sources[index] as SourceFile, file]));
  const [syntaxError] = await program.getSyntacticDiagnostics(project.files);
  if (syntaxError) throw new InputError(describeDiagnostic(syntaxError));
  await collect(checker, inputs);
  // A type that no input declares goes into the first file that uses it. If cart.ts imports item.ts and both use
  // `Money`, it has to go into item.proto, or the two schemas would import each other. So the files are collected
  // again, with those that depend on the fewest others first.
  const dependencies = new Map(files.map((file) => [file, filesNeededBy(file).size]));
  const ordered = [...inputs].sort(([, a], [, b]) => (dependencies.get(a) ?? 0) - (dependencies.get(b) ?? 0));
  if (ordered.some(([, file], index) => file !== files[index])) await collect(checker, new Map(ordered));
}

async function collect(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>): Promise<void> {
  for (const { types } of inputs.values()) types.length = 0;
  const collector = new Collector(checker, await Package.of(checker, inputs));
  for (const [source, file] of inputs) await collector.addMarked(source, file);
}

/** The file itself, and each input that declares a type which the file's types hold, directly or through others. */
function filesNeededBy(file: DerivedFile): Set<DerivedFile> {
  const reached = new Set(file.types.filter(({ isAtHome }) => isAtHome));
  for (const type of reached) {
    for (const { value } of type.kind === "message" ? type.fields : []) if ("file" in value) reached.add(value);
  }
  return new Set([...reached].filter(({ isAtHome }) => isAtHome).map((type) => type.file));
}
