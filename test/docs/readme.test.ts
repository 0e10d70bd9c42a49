import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { runPage } from "../support/docs.ts";
import { root } from "../support/project.ts";

const read = (page) => readFileSync(join(root, page), "utf8");
const pages = readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));

t.test("README.md", async (t) => {
  const { project, shell, block } = runPage(t, "README.md", { files: { "package.json": "{}" }, tsc: false });
  project.write({ "proto/env.proto": project.read("proto/env.proto").replace("}", "bool secret = 2; }") });
  const { stdout } = shell("npx strictproto generate > /dev/null; npx tsc --noEmit --strict src/main.ts");
  t.equal(stdout, block("error"), "the error that it shows is the only one");
});

t.test("the README lists every page, and every link and path leads somewhere", async (t) => {
  t.strictSame(
    pages.filter((page) => !read("README.md").includes(`(${page})`)),
    [],
  );
  for (const page of ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", ...pages]) {
    const links = Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g), (match) => match[1]);
    t.strictSame(
      links.filter((link) => !existsSync(join(root, dirname(page), link))),
      [],
      page,
    );
  }
  const paths = read("docs/architecture.md").match(
    /(?<=`)(cli|analyzer|inspector|generator|support|runtime|test|scripts|examples)\/[^`]*/g,
  );
  t.strictSame(
    paths.filter((path) => !existsSync(join(root, path))),
    [],
  );
});
