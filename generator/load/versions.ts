// Given two files of one name, protoc silently takes the one on disk, or else the first.
import { fromBinary, toJson } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { InputError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { WELL_KNOWN_FILES } from "./bundled.js";
import { type RawFile, splitSet, takeSourceInfo } from "./descriptor-set.js";
import { findSchema } from "./find-schemas.js";

/** Compilers write these differently for the same schema. */
const VARIES_BY_COMPILER = new Set(["options", "jsonName", "defaultValue"]);

/** Throws if protoc used a different version of a set's file, from disk or from another set. */
export function checkVersions(compiled: readonly RawFile[], set: Uint8Array, roots: readonly string[]): void {
  const taken = new Map(splitSet(set)?.map((file) => [file.name, file]));
  const seen = new Set<string>();
  for (const file of compiled.filter(({ name }) => !WELL_KNOWN_FILES.has(name))) {
    const isRepeated = seen.size === seen.add(file.name).size;
    const source = findSchema(file.name, roots);
    if ((source === undefined && !isRepeated) || outline(file) === outline(taken.get(file.name) ?? file)) continue;
    const other = source === undefined ? "another set" : displayPath(source);
    throw new InputError(
      `${file.name}: a descriptor set and ${other} hold different versions of this file. Build the set again, or leave one out.`,
    );
  }
}

function outline(file: RawFile): string {
  const json = toJson(
    FileDescriptorProtoSchema,
    fromBinary(FileDescriptorProtoSchema, takeSourceInfo(file).descriptor),
  );
  return JSON.stringify(json, (key, value) =>
    VARIES_BY_COMPILER.has(key) || (key === "syntax" && value === "proto2") ? undefined : value,
  );
}
