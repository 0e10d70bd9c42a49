// Projects outside the checkout, into which npm installs the packed packages.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root, run } from "./project.ts";

export const scratch = mkdtempSync(join(tmpdir(), "strictproto-installed-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** Runs a command, and returns what it printed. Throws if it fails. */
export function must(cwd, command, ...args) {
  const result = run(command, args, { cwd, env: { NEXT_TELEMETRY_DISABLED: "1", TURBO_TELEMETRY_DISABLED: "1" } });
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

const lastLine = (text) => text.trim().split("\n").at(-1);

/** Packs what is built. A copy without scripts, since `prepare` would build again under the feet of other tests. */
export function packBoth() {
  const copy = join(scratch, "to-pack");
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const path of [...manifest.files, "README.md"]) cpSync(join(root, path), join(copy, path), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  return {
    generator: join(scratch, lastLine(must(copy, "npm", "pack", "--silent", "--pack-destination", scratch))),
    runtime: join(scratch, lastLine(must(root, process.execPath, "scripts/pack-runtime.js", scratch))),
  };
}

export class InstalledProject {
  dir = mkdtempSync(join(scratch, "project-"));

  constructor(manifest, files = {}) {
    this.write({ "package.json": JSON.stringify({ name: "user", private: true, ...manifest }), ...files });
    this.run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund");
  }

  write(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.dir, path)), { recursive: true });
      writeFileSync(join(this.dir, path), content);
    }
  }

  read(path) {
    return readFileSync(join(this.dir, path), "utf8");
  }

  run(command, ...args) {
    return must(this.dir, command, ...args);
  }

  /** Runs a command that one of the project's own packages brings. */
  npx(...args) {
    return this.run("npx", "--no", "--", ...args);
  }
}
