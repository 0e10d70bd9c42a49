import { readFileSync } from "node:fs";
import { FieldRulesSchema } from "@bufbuild/protovalidate/gen/buf/validate/validate_pb.js";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";
import { VALIDATE_SET } from "../support/validate-set.ts";

const { shell, block } = runPage(t, "docs/zod.md", { files: { "validate.binpb": VALIDATE_SET } });
// The local set stands in for buf's registry.
const fetch = block("fetch").replace(/buf\.build\S+/, "module.binpb");
t.match(
  shell(`mv validate.binpb module.binpb\n${fetch}npx strictproto generate proto validate.binpb --out gen --zod`),
  { status: 0, stderr: /the CEL rule `polite`/ },
  "the set that buf writes does as well",
);

const page = readFileSync(`${root}docs/zod.md`, "utf8");
const rules = FieldRulesSchema.fields.flatMap((field) =>
  field.fieldKind === "message" ? field.message.fields : [field],
);
t.strictSame(
  rules.map(({ name }) => name).filter((name) => name !== "example" && !page.includes(`\`${name}\``)),
  [],
  "every rule is listed",
);
