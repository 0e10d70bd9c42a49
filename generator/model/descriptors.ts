// Decodes descriptors with our own codec, which is several times faster than building a reflection registry from them.
import { FileDescriptorProto } from "../../runtime/wkt/google/protobuf/descriptor.pb.js";
import { InputError, messageOf } from "../../support/errors.js";
import { splitSet, takeSourceInfo } from "../load/descriptor-set.js";
import type { Descriptors } from "../load/load.js";

export * as descriptor from "../../runtime/wkt/google/protobuf/descriptor.pb.js";

export interface DecodedFile {
  /** Without its source info. */
  readonly proto: FileDescriptorProto;
  /** The encoded `SourceCodeInfo`. It is most of a descriptor, and little of it is needed. */
  readonly sourceInfo: Uint8Array;
}

export function decodeFiles(descriptors: Descriptors): DecodedFile[] {
  const files = descriptors?.set instanceof Uint8Array ? splitSet(descriptors.set) : undefined;
  if (files === undefined) throw new InputError("The descriptors must come from `loadDescriptors`.");
  return files.map((file) => {
    try {
      const { descriptor, sourceInfo } = takeSourceInfo(file);
      return { proto: FileDescriptorProto.decode(descriptor), sourceInfo };
    } catch (error) {
      throw new InputError(`The descriptors are not valid: ${file.name}: ${messageOf(error)}`, { cause: error });
    }
  });
}
