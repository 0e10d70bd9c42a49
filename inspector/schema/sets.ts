// Descriptor sets that were built one by one, often at different times, and that share files.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { WELL_KNOWN_FILES } from "../../generator/load/bundled.js";
import { type RawFile, splitSet, takeSourceInfo } from "../../generator/load/descriptor-set.js";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";

export interface DescriptorSet {
  readonly path: string;
  readonly files: readonly RawFile[];
}

/** The files in and below a folder that are descriptor sets, whatever they are called. */
export function setsIn(folder: string, warn: (text: string) => void): DescriptorSet[] {
  const paths = readdirSync(folder)
    .filter((name) => !name.startsWith(".") && name !== "node_modules")
    .map((name) => join(folder, name));
  return paths.sort().flatMap((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return stats?.isDirectory() ? setsIn(path, warn) : [];
    const files = splitSet(readFileSync(path));
    // Other protobuf data can also parse as a descriptor set, so require a file name that ends in `.proto`.
    if (files?.some(({ name }) => name.endsWith(".proto"))) return [{ path, files }];
    if (/\.(fdset|desc|protoset)$/.test(path)) warn(`${displayPath(path)}: skipped, since it is no descriptor set.`);
    return [];
  });
}

/** Sets that can be linked as one. */
export class Group {
  readonly paths: string[] = [];
  readonly files = new Map<string, RawFile>();
  /** Maps each file name to its contents and each type name to its file, to detect sets that conflict. */
  private readonly claims = new Map<string, string>();

  /** Adds the set, unless it has another version of a file, or defines a type in another file. */
  join({ path, files }: DescriptorSet, claims: readonly [name: string, meaning: string][]): boolean {
    if (claims.some(([name, meaning]) => (this.claims.get(name) ?? meaning) !== meaning)) return false;
    for (const [name, meaning] of claims) this.claims.set(name, meaning);
    for (const file of files) this.files.set(file.name, file);
    this.paths.push(path);
    return true;
  }
}

export function groupSets(sets: readonly DescriptorSet[]): Group[] {
  const groups: Group[] = [];
  for (const { path, files } of sets) {
    // Each protoc has its own version of the well-known files. Ours stands in for them all.
    const own = files.filter(({ name }) => !WELL_KNOWN_FILES.has(name));
    const set = { path, files: own.length > 0 ? own : files };
    const claims = set.files.flatMap((file) => claimsOf(file, path));
    if (groups.some((group) => group.join(set, claims))) continue;
    const group = new Group();
    group.join(set, claims);
    groups.push(group);
  }
  return groups;
}

function claimsOf(file: RawFile, path: string): [name: string, meaning: string][] {
  try {
    const proto = fromBinary(FileDescriptorProtoSchema, takeSourceInfo(file).descriptor, { readUnknownFields: false });
    const declared = [...proto.messageType, ...proto.enumType, ...proto.service, ...proto.extension];
    return [
      [`/${file.name}`, Buffer.from(toBinary(FileDescriptorProtoSchema, proto)).toString("latin1")],
      ...declared.map(({ name }): [string, string] => [`${proto.package}.${name}`, file.name]),
    ];
  } catch (error) {
    throw new InputError(`${displayPath(path)}: this descriptor set is not valid: ${messageOf(error)}`);
  }
}
