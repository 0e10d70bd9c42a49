import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";

const read = (page) => readFileSync(join(root, page), "utf8");
const pages = readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

t.test("README.md", async (t) => {
  // Its example is meant not to compile.
  const { shell } = runPage(t, "README.md", { files: { "package.json": '{ "type": "commonjs" }' }, tsc: false });
  t.equal(shell("npx tsc --noEmit").stdout.match(/error TS/g).length, 1, "the error that it shows is the only one");
});

t.test("the README lists every page, and every link and path leads somewhere", async (t) => {
  t.strictSame(
    pages.filter((page) => !read("README.md").includes(`(${page})`)),
    [],
  );
  for (const page of ["README.md", ...pages]) {
    const links = Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), (match) => match[1]);
    t.strictSame(
      links.filter((link) => !existsSync(join(root, dirname(page), link))),
      [],
      page,
    );
  }
  const paths = read("docs/architecture.md").match(/(?<=`)(generator|runtime|test)\/[^`]*/g);
  t.strictSame(
    paths.filter((path) => !existsSync(join(root, path))),
    [],
  );
});
