import t from "tap";
import { blocksOf, runPage } from "../support/docs.ts";

t.test("docs/check.md", async (t) => {
  const { shell, block } = runPage(t, "docs/check.md");
  // What the checkout step leaves: a repository that knows origin/main.
  const commit = "git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -qm start";
  t.equal(
    shell(`git init -q && git add proto *.ts && ${commit} && git update-ref refs/remotes/origin/main HEAD`).status,
    0,
  );
  const steps = Array.from(block("workflow").matchAll(/- run: (npx .*)/g), ([, command]) => shell(command));
  t.strictSame(
    steps.map(({ status }) => status),
    [0, 0, 1, 0],
    "of the workflow's steps, only check sees the cast",
  );
  t.match(steps[2].stdout, /^::error file=src\/guest\.ts,line=3,/);
  const { stdout } = shell(`npx strictproto check --format json --tests e2e --tests "*.check.ts" || true`);
  t.equal(JSON.parse(stdout).length, 1);
});

t.test("docs/check-rules.md", async (t) => {
  const { project } = runPage(t, "docs/check-rules.md");
  const marked = blocksOf("docs/check-rules.md")
    .filter(({ language }) => language === "ts")
    .flatMap(({ file, code }) =>
      code
        .split("\n")
        .flatMap((line, index) => (/\/\/ \w+$/.test(line) ? `${file}:${index + 1} ${line.split(" ").at(-1)}` : [])),
    );
  const found = JSON.parse(project.cli(["check", "--format", "json"]).stdout);
  t.strictSame(found.map(({ file, line, rule }) => `${file}:${line} ${rule}`).sort(), marked.sort());
  t.equal(marked.length, 12);
});
