// Finds a project's schemas, and the import roots that they are written for.
import { readFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { BUF_CONFIG_NAMES } from "../../generator/load/buf.js";
import { filesBelow } from "../../generator/load/find-schemas.js";
import { compareText, isInside, toPosix } from "../../support/paths.js";
import type { Choice } from "./choice.js";

/** Build tools copy schemas into these folders. */
const BUILD_FOLDERS = ["dist", "build", "out", "target", "coverage", "ios/Pods", "android/build"];
const VENDORED = /(^|\/)(third[_-]?party|vendor|external|buf-deps)(\/|$)/;
const SCHEMA_FOLDER = /^(.*?(?:^|\/)(?:protos?|protobufs?|schemas?))(?:\/|$)/;

export interface FoundSchemas {
  readonly choices: readonly Choice[];
  readonly isEmpty: boolean;
}

/** `outDirs` are absolute. The paths in the choices start at `folder`. */
export function findProjectSchemas(folder: string, outDirs: readonly string[]): FoundSchemas {
  const fromFolder = (path: string): string => toPosix(relative(folder, path)) || ".";
  const copies = [...BUILD_FOLDERS.map((name) => join(folder, name)), ...outDirs.filter((path) => path !== folder)];
  const all = filesBelow(folder, (name) => name.endsWith(".proto") || BUF_CONFIG_NAMES.includes(name));
  const own = all.filter((path) => !copies.some((copy) => isInside(copy, path))).map(fromFolder);
  const schemas = own.filter((path) => path.endsWith(".proto"));
  const bufConfigs = outermostBufConfigs(own.filter((path) => !path.endsWith(".proto") && !VENDORED.test(path)));
  if (schemas.length === 0) {
    const choice = { setting: "input", value: bufConfigs[0] ?? "proto", reason: "there is no .proto file yet" };
    return { choices: [choice], isEmpty: true };
  }
  if (bufConfigs.length > 0) {
    const choice = { setting: "input", value: oneOrAll(bufConfigs), reason: "buf lists your modules there" };
    return { choices: [choice], isEmpty: false };
  }

  const roots = importRoots(folder, schemas);
  const isVendored = (root: string): boolean => VENDORED.test(root) && !roots.every((other) => VENDORED.test(other));
  const [input, include] = [roots.filter((root) => !isVendored(root)), roots.filter(isVendored)];
  const exclude = copies
    .filter(
      (copy) => input.some((root) => isInside(join(folder, root), copy)) && all.some((path) => isInside(copy, path)),
    )
    .map((copy) => `./${fromFolder(copy)}`);
  const choices: Choice[] = [
    { setting: "input", value: oneOrAll(input), reason: "your .proto files, and the imports in them, start there" },
    { setting: "include", value: include, reason: "other people's schemas: only what you import is generated" },
    { setting: "exclude", value: [...new Set(exclude)], reason: "the build copies schemas there" },
  ];
  return { choices: choices.filter(({ value }) => value.length > 0), isEmpty: false };
}

/** A workspace covers the modules below it. */
function outermostBufConfigs(paths: readonly string[]): string[] {
  const rank = (path: string): number => path.split("/").length * 2 + BUF_CONFIG_NAMES.indexOf(basename(path));
  const kept: string[] = [];
  for (const path of paths.toSorted((a, b) => rank(a) - rank(b))) {
    if (!kept.some((outer) => isInside(dirname(outer), path))) kept.push(path);
  }
  return kept;
}

/** Imports show the roots. A file that lies in none of those gets one from its package or its folder's name. */
function importRoots(folder: string, schemas: readonly string[]): string[] {
  const texts = new Map(schemas.map((path) => [path, readFileSync(join(folder, path), "latin1")]));
  const byFileName = new Map<string, string[]>();
  for (const path of schemas) byFileName.set(basename(path), [...(byFileName.get(basename(path)) ?? []), path]);
  const roots = new Set<string>();
  for (const [importer, text] of texts) {
    for (const [, name = ""] of text.matchAll(/^\s*import\s+(?:\w+\s+)?["'](.+?)["']/gm)) {
      const candidates = (byFileName.get(basename(name)) ?? []).flatMap((path) => without(path, name) ?? []);
      const root = candidates.find((candidate) => isInside(candidate, importer)) ?? candidates[0];
      if (root !== undefined) roots.add(root);
    }
  }
  for (const [path, text] of [...texts].sort(([a], [b]) => a.split("/").length - b.split("/").length)) {
    if ([...roots].some((root) => isInside(root, path))) continue;
    const packagePath = /^\s*package\s+([\w.]+)/m.exec(text)?.[1]?.replaceAll(".", "/");
    const byPackage = packagePath === undefined ? undefined : without(dirname(path), packagePath);
    // The project's own folder is the last resort, since every stray schema below it would become an input.
    const named = SCHEMA_FOLDER.exec(dirname(path))?.[1];
    roots.add((byPackage === "." ? undefined : byPackage) ?? named ?? byPackage ?? dirname(path));
  }
  // Inner roots first, so that they give their files their names.
  return [...roots].sort((a, b) => Number(isInside(a, b)) - Number(isInside(b, a)) || compareText(a, b));
}

/** `without("proto/shop/a.proto", "shop/a.proto")` is `"proto"`. */
function without(path: string, ending: string): string | undefined {
  if (path === ending) return ".";
  return path.endsWith(`/${ending}`) ? path.slice(0, -ending.length - 1) : undefined;
}

function oneOrAll(paths: readonly string[]): string | readonly string[] {
  return paths.length === 1 ? (paths[0] as string) : paths;
}
