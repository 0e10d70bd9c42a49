import t from "tap";
import { runPage } from "../support/docs.ts";

for (const page of ["docs/generate.md", "docs/generated-code.md"]) {
  t.test(page, async (t) => void runPage(t, page));
}
