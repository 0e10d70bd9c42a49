import t from "tap";
import { commitAll } from "../analyzer/impact/repository.ts";
import { blocksOf, runPage } from "../support/docs.ts";
import { Project } from "../support/project.ts";

const PAGE = "docs/changing-a-schema.md";
const compilerOptions = { strict: true, module: "nodenext", noEmit: true, skipLibCheck: true };
const base = {
  "tsconfig.json": JSON.stringify({ compilerOptions }),
  "strictproto.config.ts": 'export default { input: "proto", out: "src/gen" };',
};

// Both pages start from a commit of the first three files that this one shows.
const shown = Object.fromEntries(
  blocksOf(PAGE)
    .slice(0, 3)
    .map(({ file, code }) => [file, code]),
);
const history = new Project({ ...base, ...shown });
commitAll(history.dir);
const committed = { ...base, ...shown, ".git": `gitdir: ${history.path(".git")}\n` };

t.test(PAGE, async (t) => {
  runPage(t, PAGE, { files: committed });
});

t.test("docs/impact.md", async (t) => {
  const changed = { "proto/shop.proto": shown["proto/shop.proto"].replace("int32 cents = 3;", "$& bool gift = 4;") };
  const generated = new Project(changed);
  const { files } = await generated.generate();
  const output = Object.fromEntries(files.map(({ path, text }) => [`src/gen/${path}`, text]));
  runPage(t, "docs/impact.md", { files: { ...committed, ...changed, ...output } });
});

t.test("docs/fill.md", async (t) => {
  runPage(t, "docs/fill.md", { files: base });
});
