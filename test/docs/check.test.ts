import t from "tap";
import { runPage } from "../support/docs.ts";

t.test("docs/check.md", async (t) => {
  const { shell, block } = runPage(t, "docs/check.md");
  const steps = Array.from(block("workflow").matchAll(/- run: (npx .*)/g), ([, command]) => shell(command));
  t.strictSame(
    steps.map(({ status }) => status),
    [0, 0, 1],
    "of the workflow's steps, only check sees the cast",
  );
  t.match(steps[2].stdout, /^::error file=src\/guest\.ts,line=3,/);
});
