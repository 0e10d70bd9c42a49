// What the two tarballs hold, as the ecosystem's linters and a mixed monorepo see it.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { InstalledProject, packBoth } from "../support/installed.ts";
import { dependency, run } from "../support/project.ts";

const tarballs = packBoth();

for (const [name, tarball] of Object.entries(tarballs)) {
  for (const [linter, ...flags] of [["publint", "--strict"], ["attw"]]) {
    const { status, stdout, stderr } = run(dependency(`.bin/${linter}`), [tarball, ...flags]);
    t.equal(status, 0, `${linter} passes the ${name}`, { printed: stdout + stderr });
  }
}

const project = new InstalledProject({ dependencies: { "strictproto-runtime": `file:${tarballs.runtime}` } });

t.test("the runtime installs alone, in under 3 MB", async (t) => {
  const folder = join(project.dir, "node_modules");
  t.strictSame(
    readdirSync(folder).filter((name) => !name.startsWith(".")),
    ["strictproto-runtime"],
  );
  const files = readdirSync(folder, { recursive: true }).map((path) => statSync(join(folder, path)));
  const bytes = files.filter((file) => file.isFile()).reduce((sum, { size }) => sum + size, 0);
  t.ok(bytes < 3_000_000, `${bytes} bytes`);
});

t.test("a CommonJS package and an ESM one share the runtime's types and, on this Node, its code", async (t) => {
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", types: [], declaration: true };
  project.write({
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["a.cts", "b.mts"] }),
    "a.cts": 'import { Metadata } from "strictproto-runtime"; export const metadata = new Metadata();',
    "b.mts": `import { Metadata } from "strictproto-runtime";
      import { metadata } from "./a.cjs";
      export const inferred = new Metadata(metadata satisfies Metadata);
      console.log(metadata.constructor === Metadata);`,
  });
  for (const compiler of ["typescript", "typescript-5"]) {
    t.equal(project.run(process.execPath, dependency(`${compiler}/bin/tsc`)), "", compiler);
  }
  t.equal(project.run(process.execPath, "b.mjs"), "true\n");
});
