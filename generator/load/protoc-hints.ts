// What to do about the errors of protoc that newcomers meet first.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { displayPath } from "../../support/paths.js";
import { BUNDLED_INCLUDE, WELL_KNOWN_FILES } from "./bundled.js";
import { findSchema } from "./file-encoding.js";

/** `importer` is the path of the importing file, unless that came from a descriptor set. */
export function missingImportHint(imported: string, importer: string | undefined): string {
  if (/\\|\/\/|(^|\/)\.\.?\//.test(imported)) {
    return 'An import starts at an import root, not at its own file: write it with no ".", "..", "//" or "\\".';
  }
  const above = importer === undefined ? [] : foldersAbove(importer);
  const root = above.find((folder) => findSchema(imported, [folder]));
  if (root !== undefined)
    return `It is in ${displayPath(root)}: pass -I ${displayPath(root)}, or add that to \`include\`.`;
  return imported.startsWith("buf/validate/")
    ? "Get it with `buf export buf.build/bufbuild/protovalidate -o DIR`, and pass -I DIR."
    : "Add the folder that it is relative to as an import root (-I DIR, or `include`).";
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

function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}
