// Builds the package, then generates and runs one of the examples.
import { spawnSync } from "node:child_process";

const cwd = `examples/${process.argv[2]}`;
const steps = [
  [["scripts/setup.js"], "."],
  [["../../dist/cli/main.js", "generate"], cwd],
  [["--import", "tsx", "main.ts"], cwd],
];
for (const [args, folder] of steps) {
  const { status } = spawnSync(process.execPath, args, { cwd: folder, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
