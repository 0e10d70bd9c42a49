// What to do about the errors of protoc that newcomers meet first.
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { displayPath, toPosix } from "../../support/paths.js";
import { BUNDLED_INCLUDE, WELL_KNOWN_FILES } from "./bundled.js";
import { commonSchemas } from "./common-schemas.js";
import { foldersFrom } from "./exclude.js";
import { filesBelow, findSchema } from "./find-schemas.js";
import type { Inputs } from "./inputs.js";

/** `importer` is the path of the importing file, unless that came from a descriptor set. */
export function missingImportHint(
  imported: string,
  importer: string | undefined,
  roots: readonly string[],
  { bufDependencies }: Inputs,
): string {
  if (/\\|\/\/|(^|\/)\.\.?\//.test(imported)) {
    return 'An import starts at an import root, not at its own file: write it with no ".", "..", "//" or "\\".';
  }
  const onDisk = roots.flatMap((root) => readableSchemas(root).map((path) => ({ root, path })));
  const above = importer === undefined ? [] : foldersFrom(dirname(importer));
  const root =
    above.find((folder) => findSchema(imported, [folder])) ??
    onDisk.find(({ path }) => toPosix(path).endsWith(`/${imported}`))?.path.slice(0, -imported.length - 1);
  if (root !== undefined) {
    return `It is in ${displayPath(root)}: pass -I ${displayPath(root)}, or add that to \`include\`.`;
  }
  const names = [
    ...onDisk.map((file) => toPosix(relative(file.root, file.path))),
    ...WELL_KNOWN_FILES,
    ...commonSchemas().map(({ name }) => name),
  ];
  const otherCase = names.find((name) => name.toLowerCase() === imported.toLowerCase());
  if (otherCase !== undefined) return `The file is "${otherCase}", which differs only in letter case.`;
  return (
    exportHint(imported, bufDependencies) ??
    "Add the folder that it is relative to as an import root (-I DIR, or `include`)."
  );
}

/** A root that cannot be walked gives no hint, and must not hide the error that the hint is for. */
function readableSchemas(root: string): string[] {
  try {
    return filesBelow(root);
  } catch {
    return [];
  }
}

/** strictproto downloads nothing, so a module of buf's registry has to be exported to disk. */
function exportHint(imported: string, dependencies: readonly string[]): string | undefined {
  const isGoogle = (dependency: string): boolean => dependency.includes("/googleapis/googleapis");
  const google = imported.startsWith("google/") ? dependencies.filter(isGoogle) : [];
  const others = dependencies.filter((name) => !isGoogle(name) && !name.includes("/bufbuild/protovalidate"));
  const candidates = google.length > 0 ? google : others;
  if (candidates.length === 0) return undefined;
  const commands = candidates.map((name) => `\`buf export ${name} -o buf-deps\``).join(", ");
  return `If it is from a dependency in buf.yaml, export that with ${commands}. Then pass -I buf-deps, or add that folder to \`include\`.`;
}

/** For two files, given by their import names, that define the same names. */
export function duplicateHint(name: string, twin: string, roots: readonly string[]): string {
  const [path, twinPath] = [findSchema(name, roots), findSchema(twin, roots)];
  if (path !== undefined && path.toLowerCase() === twinPath?.toLowerCase() && name !== twin) {
    return `One file is read under two names, "${name}" and "${twin}". Import it under one of them everywhere.`;
  }
  // A copy of a common schema below the input, such as third_party/google/api/http.proto, met the one that we offer.
  const [copy, common] = path === undefined ? [twinPath, name] : [path, twin];
  if (copy !== undefined && (path === undefined || twinPath === undefined) && toPosix(copy).endsWith(`/${common}`)) {
    const root = displayPath(copy.slice(0, -common.length - 1));
    return `Your copy of "${common}" is in ${root}: pass -I ${root}, or add that to \`include\`.`;
  }
  return `If "${name}" and "${twin}" are not meant to be compiled together, leave one out with --exclude "${name}", or the setting \`exclude\`.`;
}

/** Empty, or a sentence with a space before it. */
export function schemaHint(error: string): string {
  if (error === 'Expected "required", "optional", or "repeated".') {
    return ' This file is read as proto2. For proto3, start it with `syntax = "proto3";`.';
  }
  const name = error.match(/^"\.?google\.protobuf\.(\w+)" is not defined\.$/)?.[1];
  if (name === undefined) return "";
  const declaration = new RegExp(`^(message|enum) ${name} `, "m");
  const file = [...WELL_KNOWN_FILES].find((path) =>
    declaration.test(readFileSync(join(BUNDLED_INCLUDE, path), "utf8")),
  );
  return file === undefined ? "" : ` Add \`import "${file}";\`.`;
}
