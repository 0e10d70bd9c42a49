// `strictproto check` against tsc 7, on monorepos of growing size.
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

function timed(project, args) {
  const start = performance.now();
  return { ...project.node(args), seconds: (performance.now() - start) / 1000 };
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
    const figures = {
      "tsc s": tsc,
      "check s": check,
      "check / tsc": check / tsc,
      "ms per file": (check * 1000) / size,
    };
    const rounded = Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]);
    rows.push({ layout, files: size, "with messages": size / stride, ...Object.fromEntries(rounded) });
  }
}
console.table(rows.sort((a, b) => a.layout.localeCompare(b.layout)));
