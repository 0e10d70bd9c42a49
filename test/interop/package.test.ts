// The package as users get it: installed by npm, outside the checkout.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import t from "tap";
import { must, scratch } from "../support/installed.ts";
import { dependency, root } from "../support/project.ts";

const MAIN = `
  import { DecodeError, toJsonString } from "strictproto/runtime";
  import { Timestamp } from "strictproto/wkt";
  import { EnvReply } from "./gen/env.pb.js";
  const reply = EnvReply.decode(EnvReply.encode({ result: "SUCCESS", content: "é" }));
  console.log(toJsonString(EnvReply, reply), toJsonString(Timestamp, { seconds: 0n, nanos: 0 }));
  try { EnvReply.decode(new Uint8Array([8])); } catch (error) { console.log(String(error instanceof DecodeError)); }`;
const PRINTED = '{"result":"SUCCESS","content":"é"} "1970-01-01T00:00:00Z"\ntrue\n';

function install(name, source) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  writeFileSync(join(dir, "package.json"), "{}");
  must(dir, "npm", "install", "--prefer-offline", source);
  must(dir, "npx", "--no", "strictproto", "generate", join(root, "proto/example"), "--out", "src/gen");
  writeFileSync(join(dir, "src/main.ts"), MAIN);
  return dir;
}

function compileAndRun(dir, compiler, type) {
  writeFileSync(join(dir, "package.json"), JSON.stringify({ type }));
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", rootDir: "src", outDir: "out" };
  writeFileSync(join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
  must(dir, process.execPath, dependency(`${compiler}/bin/tsc`));
  return must(dir, process.execPath, "out/main.js");
}

/** A repository with the files of the working tree, so that uncommitted work is tested too. */
function snapshot() {
  const dir = join(scratch, "checkout");
  for (const path of must(root, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    .split("\0")
    .filter(Boolean)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    cpSync(join(root, path), join(dir, path));
  }
  must(dir, "git", "init", "--quiet");
  must(dir, "git", "add", ".");
  must(dir, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--quiet", "-m", "Snapshot");
  return dir;
}

const checkout = snapshot();

t.test("npm start works on a fresh clone", async (t) => {
  t.match(
    must(checkout, "npm", "start"),
    /content: '\/home\/app'[\s\S]*error TS2741: Property 'secret' is missing[\s\S]*switch +packages\/server/,
  );
});

t.test("from a tarball, in ESM and CommonJS projects, under nodenext and bundler", async (t) => {
  const tarball = must(checkout, "npm", "pack", "--silent", "--pack-destination", scratch).trim().split("\n").at(-1);
  const dir = install("tarball", join(scratch, tarball));
  for (const compiler of ["typescript", "typescript-5"]) {
    for (const type of ["module", "commonjs"])
      t.equal(compileAndRun(dir, compiler, type), PRINTED, `${compiler}, ${type}`);
    const flags = ["--module", "esnext", "--moduleResolution", "bundler", "--noEmit"];
    t.equal(must(dir, process.execPath, dependency(`${compiler}/bin/tsc`), ...flags), "", `${compiler}, bundler`);
  }
  buildSync({ entryPoints: [join(dir, "src/main.ts")], bundle: true, outfile: join(dir, "bundle.js") });
  t.equal(must(dir, process.execPath, "bundle.js"), PRINTED, "bundled");
  const plugin = ["--strictproto_out=out", `-I${join(root, "proto/example")}`, "env.proto"];
  t.equal(must(dir, "npx", "--no", "--", "protoc", ...plugin), "", "protoc finds the plugin");
});

t.test("from a git URL", async (t) => {
  t.equal(compileAndRun(install("git", `git+${pathToFileURL(checkout)}`), "typescript", "module"), PRINTED);
});
