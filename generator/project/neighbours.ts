// A run on single files shares `out` with the rest of its project. This finds what the other runs wrote there.
import { existsSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { findImports } from "../../support/imports.js";
import { isInside, isRelativeSpecifier } from "../../support/paths.js";
import { outputStem } from "../model/names.js";
import { type EarlierFile, filesIn, readEarlier } from "../output/existing.js";
import { readManifest } from "../output/manifest.js";

const MODULE_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;

/** The files in `out` that say that we wrote them. */
export function readEarlierFiles(out: string): EarlierFile[] {
  return filesIn(out).flatMap((path) => readEarlier(out, path) ?? []);
}

/** The names of the schemas that `files` came from. */
export function sourcesOf(files: readonly EarlierFile[]): Set<string> {
  return new Set(files.flatMap(({ source }) => source ?? []));
}

/**
 * The import roots that earlier runs must have had. After `generate proto`, the run `generate proto/shop/a.proto` finds
 * `proto`, below which the names in the headers exist, and so writes `shop/a.pb.ts` again.
 */
export function inferRoots(
  schemas: readonly string[],
  known: readonly string[],
  sources: ReadonlySet<string>,
): string[] {
  const folders = new Set(schemas.map((schema) => dirname(schema)));
  const roots: string[] = [];
  for (const start of folders) {
    if ([...known, ...roots].some((root) => isInside(root, start))) continue;
    let best = { folder: start, found: 0 };
    for (let folder = start, last = ""; folder !== last; last = folder, folder = dirname(folder)) {
      const found = [...sources].filter((source) => existsSync(join(folder, source))).length;
      if (found > best.found) best = { folder, found };
    }
    if (best.folder !== start) roots.push(best.folder);
  }
  return roots;
}

/** The earlier files of schemas that are `wanted`, and of all schemas whose output those import. */
export function withImportedFiles(earlier: readonly EarlierFile[], wanted: ReadonlySet<string>): EarlierFile[] {
  const sourceOfModule = new Map(earlier.map(({ path, source }) => [path.replace(MODULE_EXTENSION, ""), source]));
  const filesOfSource = new Map<string | undefined, EarlierFile[]>();
  for (const file of earlier) filesOfSource.set(file.source, [...(filesOfSource.get(file.source) ?? []), file]);
  const sources = new Set(wanted);
  for (const source of sources) {
    for (const { path, text } of filesOfSource.get(source) ?? []) {
      for (const specifier of findImports(text).filter(({ text }) => isRelativeSpecifier(text))) {
        const module = posix.join(posix.dirname(path), specifier.text).replace(MODULE_EXTENSION, "");
        const imported = sourceOfModule.get(module);
        if (imported !== undefined) sources.add(imported);
      }
    }
  }
  return earlier.filter(({ source }) => source !== undefined && sources.has(source));
}

/** The files that the manifest lists for the schemas in `kept`. `all` has the names of every schema with output. */
export function listedFilesOf(out: string, kept: ReadonlySet<string>, all: ReadonlySet<string>): string[] {
  // A customizer's file is its schema's stem and an extension, so `a_b.json` is from `a_b.proto` rather than `a.proto`.
  const stems = Array.from(all, (source) => ({ source, stem: outputStem(source) })).sort(
    (a, b) => b.stem.length - a.stem.length,
  );
  return [...readManifest(out)].filter((path) => {
    const owner = stems.find(({ stem }) => path.startsWith(stem) && /^[._-][^/]*$/.test(path.slice(stem.length)));
    return owner !== undefined && kept.has(owner.source);
  });
}

/** Each module as the TypeScript that it was generated as, or as near to that as the index needs. */
export function asTypeScript(files: readonly EarlierFile[]): EarlierFile[] {
  const paths = new Set(files.map(({ path }) => path));
  return files.map((file) =>
    file.path.endsWith(".d.ts") && paths.has(file.path.replace(/\.d\.ts$/, ".js"))
      ? {
          ...file,
          path: file.path.replace(/\.d\.ts$/, ".ts"),
          text: file.text.replace(/^export declare /gm, "export "),
        }
      : file,
  );
}
