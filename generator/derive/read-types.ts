import { existsSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { SourceFile } from "typescript/ast";
import { InputError } from "../errors.js";
import { outputStem } from "../model/names.js";
import { shown, toPosix } from "../paths.js";
import { withScratch } from "../scratch.js";
import { describeDiagnostic } from "../typescript/configs.js";
import { withWorkspace } from "../typescript/workspace.js";
import { Collector } from "./collect.js";
import type { DerivedFile } from "./schema.js";
import { configFor } from "./tsconfig.js";

const EXTENSION = /(\.d)?\.[cm]?tsx?$/;

/** `sources` are absolute. */
export async function readTypes(sources: readonly string[]): Promise<DerivedFile[]> {
  const files = [...new Set(sources)].sort().map((source): DerivedFile => {
    if (!existsSync(source)) throw new InputError(`${shown(source)}: no such file.`);
    if (!EXTENSION.test(source) || !statSync(source).isFile())
      throw new InputError(`${shown(source)}: this is no TypeScript file.`);
    return { source, stem: outputStem(basename(source).replace(EXTENSION, "")), types: [] };
  });
  const twin = files.find((file, index) => files.findIndex(({ stem }) => stem === file.stem) < index);
  if (twin)
    throw new InputError(`${shown(twin.source)}: another file would also become ${twin.stem}.proto. Rename one.`);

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
        const collector = new Collector(project.checker, inputs);
        for (const [source, file] of inputs) collector.addMarked(source, file);
      });
    },
  );
  return files;
}
