// Lets `npm start` and `npm test` work on a fresh clone: installs when needed, then builds.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// `npm ci` builds too, through the `prepare` script.
const task = existsSync("node_modules/.package-lock.json") ? "run build --silent" : "ci --include=dev";
process.exit(spawnSync(`npm ${task}`, { stdio: "inherit", shell: true }).status ?? 1);
