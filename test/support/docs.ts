// Runs the examples of a page, in order, in one scratch project. Words after a block's language say what it is:
//
//   ```proto file=proto/a.proto   Written to that path; so is a block in any other language with `file=`.
//   ```ts file=main.ts run        Also executed. Every TypeScript file of the page must pass tsc at the end.
//   ```sh                         Run by bash, and must succeed. `npx strictproto` is the built command, and
//                                 `npm install` does nothing: the package and all dev dependencies are there.
//   ```sh fails                   Must exit with an error.
//   ```text output                Each line must be in what the last `sh` or `run` block printed. "…" matches anything.
//   ```ts in=gen/a.pb.ts          Each line must be in that file. "…" matches anything.
//   ```yaml name=workflow         Left to the page's test, which must take it with `page.block("workflow")`.
//   ```text                       Not an example, such as a diagram or a synopsis.
//
// Any other block fails the test.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cliPath, dependency, Project, pluginPath, root, run } from "./project.ts";

const SHIMS = {
  // The stand-ins come first on the PATH.
  npm: '[ "$1" = install ] || PATH=$(echo "$PATH" | cut -d: -f2-) exec npm "$@"',
  npx: 'exec "$@"',
  strictproto: `exec node "${cliPath}" "$@"`,
  "protoc-gen-strictproto": `exec node "${pluginPath}" "$@"`,
  tsc: `exec node "${dependency("typescript/bin/tsc")}" "$@"`,
};

export function blocksOf(page) {
  const text = readFileSync(join(root, page), "utf8");
  return Array.from(text.matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm), ({ 1: language, 2: words, 3: code, index }) => ({
    ...Object.fromEntries(words.split(" ").map((word) => (word.includes("=") ? word.split("=") : [word, true]))),
    language,
    code,
    place: `${page}:${text.slice(0, index).split("\n").length}`,
  }));
}

/** `files` are there from the start. `tsc` holds compiler options for the last check, or is `false` to skip it. */
export function runPage(t, page, { files = {}, tsc = {}, env = {} } = {}) {
  const project = new Project(files);
  for (const [name, script] of Object.entries(SHIMS)) {
    project.write({ [`node_modules/.bin/${name}`]: `#!/bin/sh\n${script}\n` });
    chmodSync(project.path("node_modules/.bin", name), 0o755);
  }
  const PATH = [project.path("node_modules/.bin"), dependency(".bin"), process.env.PATH].join(":");
  const shell = (script) =>
    run("bash", ["-euo", "pipefail", "-c", script], { cwd: project.dir, env: { PATH, ...env } });
  const blocks = blocksOf(page);
  const untaken = new Map(blocks.filter(({ name }) => name).map(({ name, code }) => [name, code]));
  let printed = "";
  for (const block of blocks.filter(({ name }) => !name)) {
    const { language, code, place, file } = block;
    if (file) project.write({ [file]: code });
    if (block.run || (language === "sh" && !file)) {
      const { status, stdout, stderr } = shell(block.run ? `node --import tsx "${file}"` : code);
      printed = stdout + stderr;
      t.equal(status !== 0, Boolean(block.fails), `${place} ${block.fails ? "fails" : "runs"}`, { printed });
    } else if (block.output || block.in) {
      const text = block.in ? project.read(block.in) : printed;
      t.strictSame(linesNotIn(text, code), [], `${place} shows the real ${block.in ?? "output"}`, { text });
    } else if (!file && language !== "text") {
      t.fail(`${place} is an example that nothing runs`);
    }
  }
  if (tsc && blocks.some(({ file }) => file?.endsWith(".ts"))) {
    const relaxed = {
      isolatedDeclarations: false,
      noUnusedLocals: false,
      noUnusedParameters: false,
      skipLibCheck: true,
    };
    t.strictSame(project.tsc({ ...relaxed, types: ["node"], ...tsc }), [], `the examples of ${page} compile`);
  }
  t.teardown(() => {
    if (untaken.size > 0) throw new Error(`${page}: no test took the blocks ${[...untaken.keys()].join(", ")}`);
  });
  function block(name) {
    untaken.delete(name);
    return blocks.find((candidate) => candidate.name === name).code;
  }
  return { project, shell, block };
}

function linesNotIn(text, expected) {
  return expected.split("\n").filter((line) => {
    const pieces = line.split("…").map((piece) => piece.trim().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    return !new RegExp(pieces.join(".*")).test(text);
  });
}
