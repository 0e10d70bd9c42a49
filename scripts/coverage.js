// Runs the quick tests, or the given test files, and prints which lines of the source they reach: `npm run coverage`.
// tap's own coverage would miss the commands, which the tests start without its loaders.
import { spawnSync } from "node:child_process";
import { tsc } from "./build/tsc.js";

tsc("--sourceMap", "--declaration", "false");
const files = process.argv.slice(2);
// The slow tests beside the quick ones count too, since they hold most cases of `check` and `migrate`.
const tests = files.length > 0 ? files : ["--exclude=test/{interop,conformance,docs,examples}/**"];
const c8 = [
  "node_modules/c8/bin/c8.js",
  ...["--include=dist/**", "--exclude=dist/{cjs,source}/**", "--exclude=**/*.pb.js"],
  ...["--reporter=text", "--merge-async", "--temp-directory=.tmp/coverage"],
];
const tap = ["node_modules/tap/dist/esm/run.mjs", "run", "--reporter=silent", "--timeout=1800", ...tests];
process.exit(spawnSync(process.execPath, [...c8, process.execPath, ...tap], { stdio: "inherit" }).status ?? 1);
