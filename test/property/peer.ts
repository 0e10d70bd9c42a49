// @bufbuild/protobuf, set up to serve as the reference.
import { createFileRegistry, fromBinary, toBinary } from "@bufbuild/protobuf";
import { EmptySchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";

export function peerRegistryOf(set) {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, set));
  for (const type of registry) {
    if (type.typeName.startsWith("google.protobuf.")) continue;
    // Of several names for one number, protoc prints the first, and the peer the last.
    for (const value of type.kind === "enum" ? type.values.toReversed() : []) type.value[value.number] = value;
    // The peer trips over names such as `has_own_property`, and its keys are not under test.
    for (const [index, member] of [...(type.fields ?? []), ...(type.oneofs ?? [])].entries()) {
      member.localName = `member${index}`;
    }
  }
  return registry;
}

/** The descriptor of a message whose one field is the extension. */
export function holderOf(extension) {
  const holder = { ...extension.extendee, oneofs: [] };
  holder.fields = [{ ...extension, kind: "field", parent: holder, localName: "value", oneof: undefined }];
  holder.members = holder.fields;
  return holder;
}

/** The fields of a message, in the form of unknown fields. */
export function rawFieldsOf({ desc, message }) {
  return fromBinary(EmptySchema, toBinary(desc, message)).$unknown ?? [];
}
