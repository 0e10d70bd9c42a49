// `npm start`: generates from the example schema, round-trips a message, then adds a field and shows tsc's errors.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

// Within the checkout, where generated code finds the package by its own name.
const scratch = resolve(".tmp/start");
const generate = [resolve("dist/cli/main.js"), "generate", "proto", "--out", "gen"];
const tsc = [resolve("node_modules/typescript/bin/tsc")];
const FIELD = "bool secret = 3;";

function step(title, commands, { fails = false } = {}) {
  console.log(`\n${title}\n`);
  const failed = commands.some(
    (args) => spawnSync(process.execPath, args, { cwd: scratch, stdio: "inherit" }).status !== 0,
  );
  if (failed === fails) return;
  console.error(`This step should have ${fails ? "failed" : "worked"}.`);
  process.exit(1);
}

rmSync(scratch, { recursive: true, force: true });
cpSync("proto/example", join(scratch, "proto"), { recursive: true });
cpSync("scripts/start/main.ts", join(scratch, "main.ts"));
const compilerOptions = { strict: true, module: "nodenext", rootDir: ".", outDir: "out" };
writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));

step("1. In .tmp/start, a copy of proto/example: strictproto generate proto --out gen", [generate]);
step("2. Compile and run main.ts, which encodes and decodes an EnvReply", [tsc, ["out/main.js"]]);

const schema = join(scratch, "proto/env.proto");
writeFileSync(schema, readFileSync(schema, "utf8").replace("string content = 2;", `$&\n  ${FIELD}`));
step(`3. Add \`${FIELD}\` to EnvReply, and generate again`, [generate]);
step("4. Run tsc", [[...tsc, "--noEmit"]], { fails: true });
console.log("\nThese errors are the point: each is a place that would have sent `secret: false` without meaning to.");
