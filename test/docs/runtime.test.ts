import t from "tap";
import { runPage } from "../support/docs.ts";

for (const page of ["docs/json-and-text.md", "docs/runtime.md"]) {
  t.test(page, async (t) => void runPage(t, page));
}
