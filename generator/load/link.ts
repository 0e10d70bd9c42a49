import { create, createFileRegistry, type FileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { InputError, messageOf } from "../../support/errors.js";
import { splitSet, takeSourceInfo } from "./descriptor-set.js";
import type { Descriptors } from "./load.js";

export interface Linked {
  /** Its files have no source info. */
  readonly registry: FileRegistry;
  /** Each file's encoded `SourceCodeInfo`, by the file's name. */
  readonly sourceInfo: ReadonlyMap<string, Uint8Array>;
}

export function link(descriptors: Descriptors): Linked {
  const files = descriptors?.set instanceof Uint8Array ? splitSet(descriptors.set) : undefined;
  if (files === undefined) throw new InputError("The descriptors must come from `loadDescriptors`.");
  const sourceInfo = new Map<string, Uint8Array>();
  try {
    const file = files.map((raw) => {
      const parts = takeSourceInfo(raw);
      sourceInfo.set(raw.name, parts.sourceInfo);
      return fromBinary(FileDescriptorProtoSchema, parts.descriptor);
    });
    return { registry: createFileRegistry(create(FileDescriptorSetSchema, { file })), sourceInfo };
  } catch (error) {
    throw new InputError(`The descriptors are not valid: ${messageOf(error)}`, { cause: error });
  }
}
