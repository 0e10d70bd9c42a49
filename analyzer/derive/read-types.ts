import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import { outputStem } from "../../generator/model/names.js";
import { InputError } from "../../support/errors.js";
import { displayPath, toPosix } from "../../support/paths.js";
import { withScratch } from "../../support/scratch.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { withWorkspace } from "../../support/typescript/sync-workspace.js";
import { Collector } from "./collect.js";
import type { DerivedFile } from "./schema.js";
import { configFor } from "./tsconfig.js";

const EXTENSION = /(\.d)?\.[cm]?tsx?$/;

/** `sources` are absolute. */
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

  await withScratch(
    { "tsconfig.json": JSON.stringify(configFor(files.map(({ source }) => source))) },
    async (folder) => {
      withWorkspace([folder], ({ projects }) => {
        const project = projects.at(-1);
        if (project === undefined) throw new InputError("The files cannot be loaded.");
        const inputs = new Map(
          files.map((file) => [project.program.getSourceFile(toPosix(file.source)) as SourceFile, file]),
        );
        const [syntaxError] = project.program.getSyntacticDiagnostics(project.files);
        if (syntaxError) throw new InputError(describeDiagnostic(syntaxError));
        collect(project.checker, inputs);
        // A type from elsewhere goes to the first file that uses it, so that must not be one that needs the others.
        const reach = new Map(files.map((file) => [file, filesNeededBy(file).size]));
        const ordered = [...inputs].sort(([, a], [, b]) => (reach.get(a) ?? 0) - (reach.get(b) ?? 0));
        if (ordered.some(([, file], index) => file !== files[index])) collect(project.checker, new Map(ordered));
      });
    },
  );
  return files;
}

function collect(checker: Checker, inputs: ReadonlyMap<SourceFile, DerivedFile>): void {
  for (const { types } of inputs.values()) types.length = 0;
  const collector = new Collector(checker, inputs);
  for (const [source, file] of inputs) collector.addMarked(source, file);
}

/** Those that declare a type that its own hold, at any depth, and itself. */
function filesNeededBy(file: DerivedFile): Set<DerivedFile> {
  const reached = new Set(file.types.filter(({ isAtHome }) => isAtHome));
  for (const type of reached) {
    for (const { value } of type.kind === "message" ? type.fields : []) if ("file" in value) reached.add(value);
  }
  return new Set([...reached].filter(({ isAtHome }) => isAtHome).map((type) => type.file));
}
