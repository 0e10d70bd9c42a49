// `strictproto impact` for one new field against `strictproto check`, on monorepos of growing size.
import { commitAll } from "../analyzer/impact/repository.ts";
import { cliPath } from "../support/project.ts";
import { monorepo, schema } from "./monorepo.ts";

const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [500, 1000, 2000];
const RUNS = Number(process.env.RUNS ?? 3);
const LAYOUTS = { "one project": "single.json", "a project per package": "references.json" };
const CONFIG = 'export default { input: "proto", out: "packages/schema/gen" };';

/** The shortest of several runs, in seconds. `verify` sees what each printed. */
function timeAll(project, commands) {
  const best = Object.fromEntries(Object.keys(commands).map((name) => [name, Infinity]));
  for (let run = 0; run < RUNS; run++) {
    for (const [name, { args, verify }] of Object.entries(commands)) {
      const start = performance.now();
      const { stdout, stderr } = project.node([cliPath, ...args, "--format", "json"]);
      best[name] = Math.min(best[name], (performance.now() - start) / 1000);
      if (!verify(JSON.parse(stdout)) || stderr.includes("warning")) throw new Error(`${name} is wrong: ${stderr}`);
    }
  }
  return best;
}

/** As it is, every 20th file of the monorepo uses the changed message. In the worst case all of them do. */
function useOneSchema(project) {
  for (const [path, text] of Object.entries(project.tree("packages"))) {
    if (path.startsWith("service")) project.write({ [`packages/${path}`]: text.replace(/shop\d+\.pb/, "shop0.pb") });
  }
}

const rows = [];
for (const size of SIZES) {
  const project = (await monorepo(size)).write({ "strictproto.config.ts": CONFIG });
  commitAll(project.dir);
  project.write({ "proto/shop0.proto": schema(0).replace("string id = 1;", "$& bool gift = 8;") });
  if (project.cli(["generate"]).status !== 0) throw new Error("generate failed");
  for (const users of size === SIZES.at(-1) ? [size / 20, size] : [size / 20]) {
    if (users === size) useOneSchema(project);
    for (const [layout, config] of Object.entries(LAYOUTS)) {
      const { check, impact } = timeAll(project, {
        check: { args: ["check", "-p", config], verify: (findings) => findings.length >= size / 50 },
        // Each file that uses the message builds it once, and some hold a cast too.
        impact: {
          args: ["impact", "--against", "main", "-p", config],
          verify: ([{ places }]) => new Set(places.map(({ file }) => file)).size === users,
        },
      });
      const figures = { "check s": check, "impact s": impact, "impact / check": impact / check };
      const rounded = Object.entries(figures).map(([name, value]) => [name, Number(value.toFixed(2))]);
      rows.push({ layout, files: size, "that use the message": users, ...Object.fromEntries(rounded) });
    }
  }
}
console.table(rows.sort((a, b) => a.layout.localeCompare(b.layout)));
