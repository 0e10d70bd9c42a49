import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { configSchema } from "../../dist/generator/config/schema.js";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";

const unnamedIn = (page, names) => {
  const text = readFileSync(join(root, page), "utf8");
  return [...names].filter((name) => !new RegExp(`^\\| [^|]*\`${name}\``, "m").test(text));
};

t.test("settings", async (t) => {
  runPage(t, "docs/settings.md");
  t.strictSame(unnamedIn("docs/settings.md", Object.keys(configSchema.shape)), [], "every setting has a row");
});

t.test("customizers and the model", async (t) => {
  const { project } = runPage(t, "docs/customizers.md");
  const properties = new Set();
  const configure = (element) => Object.keys(element).forEach((key) => void properties.add(key));
  project.write({
    "proto/s.proto":
      'syntax = "proto3"; enum E { A = 0; } message M { oneof o { E e = 1; } } service S { rpc R(M) returns (M); }',
  });
  await project.generate({ customize: [{ name: "spy", configure }] });
  t.ok(properties.has("idempotency"));
  t.strictSame(unnamedIn("docs/model.md", properties), [], "every property has a row");
});

for (const page of ["docs/targets.md", "docs/third-party.md"]) t.test(page, async (t) => void runPage(t, page));
