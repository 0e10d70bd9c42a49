// Compiles the schemas that resolve with nothing installed, from the packages in which their authors publish them.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { toBinary } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { file_buf_validate_validate as validate } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";

const GOOGLE = "node_modules/google-proto-files";
/** Without their subfolders: those of google/api are whole services, apart from the syntax tree of CEL. */
const FOLDERS = ["api", "api/expr/v1alpha1", "longrunning", "rpc", "rpc/context", "type"];
const SET = "dist/schemas/common.binpb";

export async function buildCommonSchemas() {
  // These exist only once tsc has run.
  const { BUNDLED_INCLUDE, bundledProtoc } = await import("../../dist/generator/load/bundled.js");
  const { joinSet, rawFile, splitSet } = await import("../../dist/generator/load/descriptor-set.js");
  const names = FOLDERS.flatMap((folder) =>
    readdirSync(`${GOOGLE}/google/${folder}`)
      .filter((name) => name.endsWith(".proto"))
      .map((name) => `google/${folder}/${name}`),
  );
  mkdirSync("dist/schemas");
  const flags = [`-I${BUNDLED_INCLUDE}`, `-I${GOOGLE}`, `-o${SET}`, "--include_source_info", "--retain_options"];
  execFileSync(bundledProtoc(), [...flags, ...names.sort()], { stdio: "pipe" });
  const files = [...splitSet(readFileSync(SET)), rawFile(toBinary(FileDescriptorProtoSchema, validate.proto))];
  writeFileSync(SET, joinSet(files));
  writeLicence();
}

function writeLicence() {
  const version = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8")).version;
  const validateSource = "node_modules/@bufbuild/protovalidate/dist/esm/gen/buf/validate/validate_pb.js";
  const [bufCopyright] = readFileSync(validateSource, "utf8").match(/Copyright .*/);
  cpSync(`${GOOGLE}/LICENSE`, "dist/schemas/LICENSE");
  writeFileSync(
    "dist/schemas/NOTICE",
    `common.binpb holds these schemas, compiled and otherwise unchanged, under the Apache License 2.0 (see LICENSE):

google/*: Copyright Google LLC. From the npm package google-proto-files ${version("google-proto-files")}.
buf/validate: ${bufCopyright} From the npm package @bufbuild/protovalidate ${version("@bufbuild/protovalidate")}.
`,
  );
}
