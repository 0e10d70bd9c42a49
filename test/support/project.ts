// Scratch projects that have the built package installed, as a user's would.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import onSpawn from "process-on-spawn";
import { generate, loadDescriptors } from "strictproto";

// tap slips its loaders into every child process, which slows them down and breaks tsc's launcher.
onSpawn.removeAllListeners();
delete process.env.NODE_OPTIONS;

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const cliPath = join(root, "dist/cli/main.js");
export const pluginPath = join(root, "dist/cli/plugin.js");
export const dependency = (path) => join(root, "node_modules", path);
export const protocPath = dependency("protoc/protoc.cjs");

export const STRICT_FLAGS = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  isolatedDeclarations: true,
  declaration: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
};

const scratch = mkdtempSync(join(tmpdir(), "strictproto-test-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// Projects lie below this, so they resolve `strictproto` and every dev dependency.
mkdirSync(join(scratch, "node_modules"));
symlinkSync(root, join(scratch, "node_modules/strictproto"));
for (const name of readdirSync(dependency("")).filter((entry) => !entry.startsWith("."))) {
  symlinkSync(dependency(name), join(scratch, "node_modules", name));
}

export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 1 << 30,
    ...options,
    env: { ...process.env, ...options.env },
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export class Project {
  dir = mkdtempSync(join(scratch, "project-"));

  /** `files` maps paths to their contents. */
  constructor(files = {}) {
    this.write({ "package.json": '{ "type": "module" }', ...files });
  }

  path(...parts) {
    return join(this.dir, ...parts);
  }

  write(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(path)), { recursive: true });
      writeFileSync(this.path(path), content);
    }
    return this;
  }

  read(path) {
    return readFileSync(this.path(path), "utf8");
  }

  /** Every file below a folder, by its path within it. */
  tree(folder) {
    return readTree(this.path(folder));
  }

  /** Runs the command. `options` are those of `spawnSync`. */
  cli(args, options = {}) {
    return this.node([cliPath, ...args], options);
  }

  node(args, options = {}) {
    return run(process.execPath, args, { cwd: this.dir, ...options });
  }

  /** Generates `proto/` into `gen/` in this process. Paths in `config` must be absolute. */
  async generate(config = {}) {
    const descriptors = await loadDescriptors({ input: this.path("proto"), ...config });
    const result = await generate(descriptors, { out: this.path("gen"), ...config });
    this.write(Object.fromEntries(result.files.map(({ path, text }) => [join("gen", path), text])));
    return result;
  }

  import(path) {
    return import(pathToFileURL(this.path(path)).href);
  }

  /** Type-checks the project under the strict flags, and returns the lines of tsc's errors. */
  tsc({ version = 7, include = ["**/*"], ...options } = {}) {
    const compilerOptions = {
      target: "es2022",
      module: "nodenext",
      types: [],
      noEmit: true,
      ...STRICT_FLAGS,
      ...options,
    };
    this.write({ "tsconfig.json": JSON.stringify({ compilerOptions, include }) });
    const tsc = dependency(`${version === 7 ? "typescript" : "typescript-5"}/bin/tsc`);
    const { status, stdout, stderr } = this.node([tsc, "--pretty", "false"]);
    const errors = stdout.split("\n").filter((line) => /error TS\d+/.test(line));
    if (status !== 0 && errors.length === 0) throw new Error(`tsc failed: ${stdout}${stderr}`);
    return errors;
  }
}

export function readTree(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort();
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]));
}

/** Generates one schema from its text, and returns the module. */
export async function load(schema, config = {}) {
  const project = new Project({ "proto/test.proto": schema });
  await project.generate(config);
  return project.import("gen/test.pb.ts");
}

export const hex = (bytes) => Buffer.from(bytes).toString("hex");
export const bytes = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));
