import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { generate, loadDescriptors } from "strictproto";
import { Project } from "../../../support/project.ts";
import { VALIDATE_SET } from "../../../support/validate-set.ts";

const IMPORTS = ["any", "duration", "field_mask", "struct", "timestamp", "wrappers"]
  .map((name) => `import "google/protobuf/${name}.proto";`)
  .join("\n");

/** A schema of the package `t` that can use every rule and well-known type. `@` stands for a field's rules. */
export function schema(body, head = 'syntax = "proto3";') {
  const text = body.replace(/(?<=[[ ])@(?=[. ])/g, "(buf.validate.field)");
  return `${head}\npackage t;\nimport "buf/validate/validate.proto";\n${IMPORTS}\n${text}\n`;
}

export class RuledProject extends Project {
  constructor(files) {
    super({ "validate.binpb": VALIDATE_SET, ...files });
  }

  descriptors() {
    this.loading ??= loadDescriptors({ input: [this.path("proto"), this.path("validate.binpb")] });
    return this.loading;
  }

  /** The same schemas for protobuf-es. */
  async registry() {
    return createFileRegistry(fromBinary(FileDescriptorSetSchema, (await this.descriptors()).set));
  }

  /** Generates with `zod` on, and returns the warnings and all that `t.proto` became. */
  async build(config = {}, out = "gen") {
    const extern = { ".buf.validate": "unused", ...config.extern };
    const descriptors = await this.descriptors();
    const inputs = descriptors.inputs.filter((name) => !name.startsWith("buf/"));
    const settings = { out: this.path(out), zod: true, ...config, extern };
    const { files, warnings } = await generate({ ...descriptors, inputs }, settings);
    this.write(Object.fromEntries(files.map(({ path, text }) => [`${out}/${path}`, text])));
    return { warnings, ...(await this.import(`${out}/t.pb.ts`)), ...(await this.import(`${out}/t.zod.ts`)) };
  }
}

/** Each issue as `path: message`. */
export function issuesOf(zodSchema, value) {
  return zodSchema.safeParse(value).error?.issues.map(({ path, message }) => `${path.join(".")}: ${message}`) ?? [];
}
