// Shows the compiler files that are not written yet, at the place where they will be, so that their imports resolve.
import { join } from "node:path";
import { type API, ModuleKind, ModuleResolutionKind, type Program, ScriptTarget } from "typescript/async";
import { createFileSystemLayer } from "typescript/fs";
import { toPosix } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";

/** The compiler's name for a file of the output. */
export function compilerPath(out: string, path: string): string {
  return toPosix(join(out, path));
}

/** A program of `roots`, which may import any of `files`. All paths are within `out`. */
export async function programInOut(
  api: API,
  out: string,
  files: readonly GeneratedFile[],
  roots: readonly string[],
): Promise<Program> {
  const compilerOptions = {
    target: ScriptTarget.ES2022,
    // These resolve whatever any other settings would.
    module: ModuleKind.Preserve,
    moduleResolution: ModuleResolutionKind.Bundler,
    strict: true,
    declaration: true,
    skipLibCheck: true,
    types: [],
  };
  const snapshot = await api.createSnapshot({
    fileSystem: createFileSystemLayer(files.map(({ path, text }) => [compilerPath(out, path), text])),
    createPrograms: [{ rootFiles: roots.map((path) => compilerPath(out, path)), compilerOptions }],
  });
  return snapshot.operation.createdPrograms[0];
}
