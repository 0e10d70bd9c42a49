import { rmSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { loadDescriptors } from "strictproto";
import { splitSet } from "../../../dist/generator/load/descriptor-set.js";
import { cliPath, dependency } from "../../support/project.ts";
import { compile, filesBelow, LIBRARIES, mustRun, OURS, STRIPPED } from "./libraries.ts";
import { median, printTable, whole } from "./report.ts";
import { GOOGLE } from "./workloads.ts";

const RUNS = 3;

function timed(task) {
  const start = performance.now();
  task();
  return performance.now() - start;
}

/** The median time of each name's task, over interleaved runs. */
function race(names, task) {
  const runs = Array.from({ length: RUNS }, () => names.map((name) => task(name)));
  return names.map((_, index) => median(runs.map((times) => times[index])));
}

export async function measureGeneration(project) {
  const input = filesBelow(join(GOOGLE, "google/cloud/aiplatform/v1"), ".proto");
  const { set } = await loadDescriptors({ input, include: GOOGLE });
  const files = splitSet(set)
    .map(({ name }) => name)
    .filter((name) => !name.startsWith("google/protobuf/"));
  const libraries = {
    [OURS]: LIBRARIES[OURS],
    "ts-proto": LIBRARIES["ts-proto"],
    "protobuf-es": LIBRARIES["protobuf-es"],
    ...STRIPPED,
  };
  const names = Object.keys(libraries);
  const out = (name) => project.path("aiplatform", name);

  const generation = race(names, (name) => {
    rmSync(out(name), { recursive: true, force: true });
    return timed(() => libraries[name].generate([GOOGLE], files, out(name)));
  });
  const sizes = names.map((name) => filesBelow(out(name), ".ts").reduce((sum, path) => sum + statSync(path).size, 0));
  const checking = race(names, (name) => {
    const compilerOptions = {
      strict: true,
      target: "es2022",
      module: "nodenext",
      noEmit: true,
      skipLibCheck: true,
      types: [],
    };
    project.write({ [`aiplatform/${name}/tsconfig.json`]: JSON.stringify({ compilerOptions }) });
    return timed(() => mustRun(process.execPath, [dependency("typescript/bin/tsc"), "-p", out(name)]));
  });
  for (const name of names) {
    compile(out(name));
    const imports = filesBelow(out(name), ".js").map((path) => `import "./${relative(out(name), path)}";`);
    const timer =
      'const start = performance.now(); await import("./all.js"); console.log(String(performance.now() - start));';
    project.write({ [`aiplatform/${name}/all.js`]: imports.join("\n"), [`aiplatform/${name}/time.js`]: timer });
  }
  const importing = race(names, (name) => Number(mustRun(process.execPath, [join(out(name), "time.js")]).stdout));

  printTable(
    `google/cloud/aiplatform/v1 and its imports: ${files.length} files`,
    ["", ...names],
    [
      ["generate, ms", ...generation.map(whole)],
      ["tsc 7, ms", ...checking.map(whole)],
      ["import, ms", ...importing.map(whole)],
      ["output, kB", ...sizes.map((size) => whole(size / 1000))],
    ],
  );
  console.log(`\nGenerating takes ${(generation[0] / generation[2]).toFixed(2)} of protobuf-es's time.`);
  console.log(`tsc takes ${(checking[0] / checking[1]).toFixed(2)} of its time for ts-proto.`);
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
