import { basename } from "node:path";
import t from "tap";
import { findOutsideImporters } from "../../../dist/support/typescript/outside-files.js";
import { unresolvedImports } from "../../../dist/support/typescript/unresolved-imports.js";
import { withWorkspace } from "../../../dist/support/typescript/workspace.js";
import { Project } from "../project.js";

const json = JSON.stringify;

/** For each project: its files, and its type errors. */
const open = (project, ...configs) =>
  withWorkspace(
    configs.map((path) => project.path(path)),
    ({ projects }) =>
      Promise.all(
        projects.map(async ({ files, program }) => ({
          files: files.map((file) => basename(file)),
          errors: (await program.getSemanticDiagnostics([...files])).map(({ text }) => text),
        })),
      ),
  );

t.test("a project for TypeScript 5 resolves as its own compiler does, and so do its references", async (t) => {
  const old = { moduleResolution: "node", target: "es5", importsNotUsedAsValues: "remove", composite: true };
  const project = new Project({
    "node_modules/typescript/package.json": json({ version: "5.4.5" }),
    "node_modules/pkg/package.json": json({ exports: { ".": "./index.js" } }),
    "node_modules/pkg/deep.d.ts": "export const deep: 1;",
    "node_modules/@types/ambient/index.d.ts": "declare const ambient: 1;",
    "base.json": json({ compilerOptions: { ...old, baseUrl: "app", paths: { "@/*": ["util/*"] } } }),
    "tsconfig.json": json({ files: [], references: [{ path: "app" }, { path: "lib" }] }),
    "app/tsconfig.json": json({ extends: "../base.json", references: [{ path: "../lib" }] }),
    "app/util/one.ts": "export const one = 1;",
    "app/main.ts": `
      import { one } from "util/one";
      import { one as same } from "@/one";
      import { deep } from "pkg/deep";
      import { two } from "../lib/index";
      export const all: 1[] = [one, same, deep, ambient, undefined];
      export const wrong: 1 = two;`,
    "lib/tsconfig.json": json({ compilerOptions: { ...old, baseUrl: "." } }),
    "lib/index.ts": 'export { two } from "two";',
    "lib/two.ts": "export const two = 2;",
  });
  t.strictSame(await open(project, ".", "lib/tsconfig.json"), [
    { files: ["index.ts", "two.ts"], errors: [] },
    { files: ["main.ts", "one.ts"], errors: ["Type '2' is not assignable to type '1'."] },
  ]);
});

t.test("a file that is only imported belongs to the project, and a library does not", async (t) => {
  const project = new Project({
    "tsconfig.json": json({ files: ["a.ts"] }),
    "a.ts": 'import "./b.js"; import "pkg";',
    "b.ts": "export {};",
    "node_modules/pkg/index.ts": "export {};",
  });
  t.strictSame(await open(project, "."), [{ files: ["a.ts", "b.ts"], errors: [] }]);
});

t.test("a config that cannot be loaded is an error that says why", async (t) => {
  const project = new Project({
    "a.ts": "",
    "syntax.json": '{ "compilerOptions": { ',
    "extends.json": json({ extends: "./absent.json" }),
    "reference.json": json({ references: [{ path: "absent" }] }),
    "empty.json": json({ include: ["absent"] }),
    "typo.json": json({ compilerOptions: { strictNullCheck: true } }),
  });
  const causes = {
    "absent.json": /absent\.json does not exist/,
    "syntax.json": /syntax\.json cannot be loaded.\n.*expected/,
    "extends.json": /Cannot read file .*absent\.json/,
    "reference.json": /absent, which .*reference\.json references, does not exist/,
    "empty.json": /No inputs were found/,
    "typo.json": /Unknown compiler option 'strictNullCheck'/,
  };
  for (const [config, message] of Object.entries(causes)) {
    await t.rejects(open(project, config), { name: "InputError", message }, config);
  }
});

t.test("files outside the project that import a given file are found, also through an alias", async (t) => {
  const project = new Project({
    "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] }, outDir: "lib" }, include: ["src"] }),
    "src/gen.ts": "export const a = 1;",
    "src/inside.ts": 'import { a } from "./gen"; import { b } from "./absent"; import "./style.css";',
    "src/Page.vue": '<script setup>import { a } from "@/gen";</script>',
    "test/a.test.ts": 'import { a } from "../src/gen.js";',
    "test/b.test.ts": 'import "../src/inside.js";',
    "lib/built.js": 'import { a } from "../src/gen.js";',
  });
  await withWorkspace([project.dir], async (workspace) => {
    const found = await findOutsideImporters(workspace, (path) => path.endsWith("/src/gen.ts"));
    t.strictSame(
      found.map((path) => basename(path)),
      ["Page.vue", "a.test.ts"],
    );
    const [open] = workspace.projects;
    const unresolved = await unresolvedImports(open, await open.program.getSourceFile(project.path("src/inside.ts")));
    t.strictSame(
      unresolved.map(({ text }) => text),
      ["./absent"],
    );
  });
});
