import { mkdirSync, rmSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { loadDescriptors } from "strictproto";
import { bundledProtoc } from "../../../dist/generator/load/bundled.js";
import { splitSet } from "../../../dist/generator/load/descriptor-set.js";
import { cliPath, dependency } from "../../support/project.ts";
import { compile, filesBelow, LIBRARIES, mustRun, OURS } from "./libraries.ts";
import { median, printTable, whole } from "./report.ts";
import { GOOGLE } from "./workloads.ts";

const ROUNDS = 7;
const ESM = `${OURS}, esm`;
const ES = "protobuf-es";
const ES_JS = "protobuf-es, js+dts";
const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, target: "es2022", module: "nodenext", noEmit: true, skipLibCheck: true, types: [] },
});

function timed(task) {
  const start = performance.now();
  task();
  return performance.now() - start;
}

/** Each name's time in each round. The names take turns, so that a busy moment slows all of a round alike. */
function race(names, task, rounds = ROUNDS) {
  const times = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) for (const name of names) times[name].push(task(name));
  return times;
}

/** The median of the rounds' ratios. */
function share(times, name, peer) {
  return median(times[name].map((time, round) => time / times[peer][round])).toFixed(2);
}

const ours = (target) => (roots, files, out) =>
  mustRun(process.execPath, [cliPath, "generate", ...files, "-I", ...roots, "--out", out, "--target", target]);

function protobufEsJavaScript(roots, files, out) {
  mkdirSync(out, { recursive: true });
  const plugin = `--plugin=protoc-gen-es=${dependency("@bufbuild/protoc-gen-es/bin/protoc-gen-es")}`;
  const includes = [...roots, dependency("protoc/include")].map((root) => `-I${root}`);
  mustRun(bundledProtoc(), [plugin, `--es_out=target=js+dts,import_extension=js:${out}`, ...includes, ...files]);
}

export async function measureGeneration(project) {
  const input = filesBelow(join(GOOGLE, "google/cloud/aiplatform/v1"), ".proto");
  const { set } = await loadDescriptors({ input, include: GOOGLE });
  const files = splitSet(set)
    .map(({ name }) => name)
    .filter((name) => !name.startsWith("google/protobuf/"));
  const generators = {
    [OURS]: ours("ts"),
    [ESM]: ours("esm"),
    [ES]: LIBRARIES[ES].generate,
    [ES_JS]: protobufEsJavaScript,
    "ts-proto": LIBRARIES["ts-proto"].generate,
  };
  const names = Object.keys(generators);
  const out = (name) => project.path("aiplatform", name.replace(/\W+/g, "-"));
  const writeIn = (name, path, text) => project.write({ [relative(project.dir, join(out(name), path))]: text });

  const generation = race(names, (name) => {
    rmSync(out(name), { recursive: true, force: true });
    return timed(() => generators[name]([GOOGLE], files, out(name)));
  });
  const code = (name) => [".ts", ".js"].flatMap((extension) => filesBelow(out(name), extension));
  const sizes = names.map((name) => code(name).reduce((sum, path) => sum + statSync(path).size, 0));

  writeIn("empty", "empty.ts", "export {};");
  for (const name of [...names, "empty"]) writeIn(name, "tsconfig.json", TSCONFIG);
  const gross = race(["empty", ...names], (name) =>
    timed(() => mustRun(process.execPath, [dependency("typescript/bin/tsc"), "-p", out(name)])),
  );
  const checking = Object.fromEntries(
    names.map((name) => [name, gross[name].map((time) => time - median(gross.empty))]),
  );

  for (const name of names) {
    if (name !== ESM && name !== ES_JS) compile(out(name));
    const imports = filesBelow(out(name), ".js").map((path) => `import "./${relative(out(name), path)}";`);
    writeIn(name, "all.js", imports.join("\n"));
    writeIn(
      name,
      "time.js",
      'const start = performance.now(); await import("./all.js"); console.log(String(performance.now() - start));',
    );
  }
  const importing = race(names, (name) => Number(mustRun(process.execPath, [join(out(name), "time.js")]).stdout), 3);

  const medians = (times) => names.map((name) => whole(median(times[name])));
  const shares = (times) => names.map((name) => share(times, name, ES));
  printTable(
    `google/cloud/aiplatform/v1 and its imports: ${files.length} files`,
    ["", ...names],
    [
      ["generate, ms", ...medians(generation)],
      ["as a share of protobuf-es", ...shares(generation)],
      ["tsc 7 less an empty project, ms", ...medians(checking)],
      ["as a share of protobuf-es", ...shares(checking)],
      ["import, ms", ...medians(importing)],
      ["output, kB", ...sizes.map((size) => whole(size / 1000))],
    ],
  );
}

export function measureScale(project) {
  const all = filesBelow(join(GOOGLE, "google"), ".proto").filter((path) => !path.includes("/google/protobuf/"));
  project.write({ "peak.cjs": 'process.on("exit", () => console.log(String(process.resourceUsage().maxRSS)));' });
  const rows = [4, 2, 1].map((part) => {
    const files = all.slice(0, all.length / part).map((path) => relative(GOOGLE, path));
    const out = project.path("all");
    const args = ["--require", project.path("peak.cjs"), cliPath, "generate", ...files, "-I", GOOGLE, "--out", out];
    let peak = 0;
    const time = timed(() => {
      peak = Number(mustRun(process.execPath, args).stdout.trim().split("\n").at(-1));
    });
    const megabytes = filesBelow(out, ".ts").reduce((sum, path) => sum + statSync(path).size, 0) / 1e6;
    rmSync(out, { recursive: true });
    return [
      whole(files.length),
      (time / 1000).toFixed(1),
      whole(megabytes),
      whole(time / megabytes),
      whole(peak / 1024),
    ];
  });
  printTable("All of google-proto-files", ["Files", "Seconds", "Output, MB", "ms per MB", "Peak memory, MiB"], rows);
}
