import t from "tap";
import { runPage } from "../support/docs.ts";

// The tutorial runs tsc itself, with the tsconfig that it makes.
t.test("docs/tutorial.md", async (t) => void runPage(t, "docs/tutorial.md", { tsc: false }));
t.test("docs/inputs.md", async (t) => void runPage(t, "docs/inputs.md"));

t.test("docs/recipes.md", async (t) => {
  const { block } = runPage(t, "docs/recipes.md");
  // These need their tools installed: test/interop/projects.test.ts runs them.
  for (const name of ["jest", "next", "turbo"]) block(name);
});
