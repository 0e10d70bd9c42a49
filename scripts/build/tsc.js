import { spawnSync } from "node:child_process";

/** Runs TypeScript 7, and ends the build if it fails. */
export function tsc(...args) {
  // By path: the tests' copy of TypeScript 5 also claims the `tsc` command.
  const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
