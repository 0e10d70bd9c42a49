// `@bufbuild/protovalidate` ships no `validate.proto`, so its descriptor goes to protoc as a descriptor set.
import { create, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { file_buf_validate_validate as validate } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";

const file = [...validate.dependencies, validate].map(({ proto }) => proto);
export const VALIDATE_SET = toBinary(FileDescriptorSetSchema, create(FileDescriptorSetSchema, { file }));
