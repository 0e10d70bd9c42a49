import { readFileSync } from "node:fs";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";

for (const page of ["docs/json-and-text.md", "docs/runtime.md", "docs/field-masks.md", "docs/testing.md"]) {
  t.test(page, async (t) => void runPage(t, page));
}

t.test("every error code is documented", async (t) => {
  const union = /type ErrorCode =([^;]+);/.exec(readFileSync(`${root}runtime/wire/errors.ts`, "utf8"))[1];
  const table = readFileSync(`${root}docs/runtime.md`, "utf8").split("| `code` | Means |")[1].split("\n\n")[0];
  const documented = table.match(/^\|[^|]+/gm).flatMap((cell) => cell.match(/\w+/g) ?? []);
  t.strictSame(documented.sort(), union.match(/\w+/g).sort());
});
