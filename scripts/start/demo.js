// `npm start`: generates from the example schema, round-trips a message, then adds a field and shows tsc's errors.
// It ends in the monorepo example, with a change that tsc lets through and `strictproto impact` reports.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";

const strictproto = resolve("dist/cli/main.js");
const tsc = resolve("node_modules/typescript/bin/tsc");

/** Runs each command with Node in `cwd`, and ends the demo if that does not go as expected. */
function step(title, cwd, commands, { fails = false } = {}) {
  console.log(`\n${title}\n`);
  const failed = commands.some((args) => spawnSync(process.execPath, args, { cwd, stdio: "inherit" }).status !== 0);
  if (failed === fails) return;
  console.error(`This step should have ${fails ? "failed" : "worked"}.`);
  process.exit(1);
}

function addLine(path, after, line) {
  writeFileSync(path, readFileSync(path, "utf8").replace(after, `$&\n  ${line}`));
}

function showWriters() {
  // Within the checkout, where generated code finds the package by its own name.
  const scratch = resolve(".tmp/start");
  const generate = [strictproto, "generate", "proto", "--out", "gen"];
  const field = "bool secret = 3;";
  rmSync(scratch, { recursive: true, force: true });
  cpSync("proto/example", join(scratch, "proto"), { recursive: true });
  cpSync("scripts/start/main.ts", join(scratch, "main.ts"));
  const compilerOptions = { strict: true, module: "nodenext", rootDir: ".", outDir: "out" };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));

  step("1. In .tmp/start, a copy of proto/example: strictproto generate proto --out gen", scratch, [generate]);
  step("2. Compile and run main.ts, which encodes and decodes an EnvReply", scratch, [[tsc], ["out/main.js"]]);
  addLine(join(scratch, "proto/env.proto"), "string content = 2;", field);
  step(`3. Add \`${field}\` to EnvReply, and generate again`, scratch, [generate]);
  step("4. Run tsc", scratch, [[tsc, "--noEmit"]], { fails: true });
  console.log("\nThese errors are the point: each is a place that would have sent `secret: false` without meaning to.");
}

function showReaders() {
  const scratch = resolve(".tmp/monorepo");
  const schema = join(scratch, "packages/schema");
  const config = ["--config", "packages/schema/strictproto.config.ts"];
  const value = "SHIPPING_EXPRESS = 3;";
  rmSync(scratch, { recursive: true, force: true });
  const filter = (path) => !["node_modules", "dist", "gen"].includes(basename(path));
  cpSync("examples/monorepo", scratch, { recursive: true, filter });
  // The links that `npm install` would make.
  mkdirSync(join(scratch, "node_modules/@shop"), { recursive: true });
  symlinkSync(schema, join(scratch, "node_modules/@shop/schema"), "junction");
  symlinkSync(resolve("."), join(scratch, "node_modules/strictproto"), "junction");
  // A folder stands in for a git branch, so that the demo also runs where there is no git.
  cpSync(join(schema, "proto"), join(scratch, "before"), { recursive: true });

  addLine(join(schema, "proto/shop/v1/order.proto"), "SHIPPING_PICKUP = 2;", value);
  step(
    `5. In .tmp/monorepo, a copy of examples/monorepo: add \`${value}\` to an enum, generate, and run tsc`,
    scratch,
    [
      [strictproto, "generate", ...config],
      [tsc, "--build"],
    ],
  );
  step("6. tsc found nothing. Run strictproto impact", scratch, [
    [strictproto, "impact", ...config, "--against", "before"],
  ]);
  console.log("\nThat switch has a `default`, so the server would have shipped express orders for free.");
}

showWriters();
showReaders();
