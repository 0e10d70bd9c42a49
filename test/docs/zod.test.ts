import { readFileSync } from "node:fs";
import { FieldRulesSchema } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";

runPage(t, "docs/zod.md");

const page = readFileSync(`${root}docs/zod.md`, "utf8");
const rules = FieldRulesSchema.fields.flatMap((field) =>
  field.fieldKind === "message" ? field.message.fields : [field],
);
t.strictSame(
  rules.map(({ name }) => name).filter((name) => name !== "example" && !page.includes(`\`${name}\``)),
  [],
  "every rule is listed",
);
