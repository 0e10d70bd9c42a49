import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
// By path: the tests' copy of TypeScript 5 also claims the `tsc` command.
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);
for (const bin of Object.values(JSON.parse(readFileSync("package.json", "utf8")).bin)) chmodSync(bin, 0o755);
