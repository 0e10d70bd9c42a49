// `strictproto check` against tsc 7, on monorepos of growing size, and `check --watch` against a full run.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { cliPath, dependency } from "../support/project.ts";
import { monorepo } from "./monorepo.ts";

const REPOS = [
  { size: 500, stride: 1 },
  { size: 1000, stride: 1 },
  { size: 2000, stride: 1 },
  { size: 2000, stride: 2 },
  { size: 2000, stride: 4 },
];
const RUNS = 3;
const EDITS = 9;

function timed(project, args) {
  const start = performance.now();
  return { ...project.node(args), seconds: (performance.now() - start) / 1000 };
}

/** The median time from saving a file, which four others depend on, to the end of the report that shows the edit. */
async function timeEdits(project, config, findings) {
  const child = spawn(process.execPath, [cliPath, "check", "-p", config, "--watch"], { cwd: project.dir });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const reportOf = async (count) => {
    for (let line = await lines.next(); line.value !== `${count} findings.`; line = await lines.next()) {
      if (line.done) throw new Error("check --watch has ended");
    }
  };
  const file = "packages/service0/file1.ts";
  const original = project.read(file);
  const seconds = [];
  try {
    await reportOf(findings);
    for (let edit = 1; edit <= EDITS; edit++) {
      const start = performance.now();
      project.write({ [file]: original + "\nconsole.log({} as Order);".repeat(edit) });
      await reportOf(findings + edit);
      seconds.push((performance.now() - start) / 1000);
    }
  } finally {
    child.kill();
    project.write({ [file]: original });
  }
  return seconds.sort((a, b) => a - b)[Math.floor(EDITS / 2)];
}

const LAYOUTS = {
  "one project": ["single.json", ["-p"]],
  "a project per package": ["references.json", ["--build", "--force"]],
};

const rows = [];
for (const { size, stride } of REPOS) {
  const project = await monorepo(size, stride);
  for (const [layout, [config, tscFlags]] of Object.entries(LAYOUTS)) {
    let [tsc, check] = [Infinity, Infinity];
    for (let run = 0; run < RUNS; run++) {
      const compiled = timed(project, [dependency("typescript/bin/tsc"), ...tscFlags, config]);
      if (compiled.status !== 0) throw new Error(`tsc failed: ${compiled.stdout}`);
      const checked = timed(project, [cliPath, "check", "-p", config, "--format", "json"]);
      if (JSON.parse(checked.stdout).length !== size / stride / 50)
        throw new Error(`Wrong findings: ${checked.stdout}`);
      [tsc, check] = [Math.min(tsc, compiled.seconds), Math.min(check, checked.seconds)];
    }
    const edit = await timeEdits(project, config, size / stride / 50);
    const figures = {
      "tsc s": tsc,
      "check s": check,
      "check / tsc": check / tsc,
      "ms per file": (check * 1000) / size,
      "edit s": edit,
      "edit / check": edit / check,
    };
    const rounded = Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]);
    rows.push({ layout, files: size, "with messages": size / stride, ...Object.fromEntries(rounded) });
  }
}
console.table(rows.sort((a, b) => a.layout.localeCompare(b.layout)));
