import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError, reasonOf } from "../../support/errors.js";
import { withScratch } from "../../support/scratch.js";
import type { RunSettings } from "../settings/schema.js";
import { BUNDLED_INCLUDE, bundledProtoc } from "./bundled.js";
import { joinSet, type RawFile } from "./descriptor-set.js";

export interface ProtocJob {
  readonly roots: readonly string[];
  /** Paths on disk, and names of `compiled` files. */
  readonly files: readonly string[];
  readonly compiled: readonly RawFile[];
  readonly protoc: RunSettings["protoc"];
}

export type ProtocResult = { readonly set: Uint8Array } | { readonly errors: string };

const SET_IN = "--descriptor_set_in=";

export async function runProtoc({ roots, files, compiled, protoc }: ProtocJob): Promise<ProtocResult> {
  const unusable =
    [...roots, ...files].find((path) => /[\n\0]|^-/.test(path)) ?? roots.find((root) => root.includes(delimiter));
  if (unusable !== undefined) {
    throw new InputError(`${JSON.stringify(unusable)}: protoc cannot take this path. Rename it, or link to it.`);
  }
  return withScratch({}, async (scratch) => {
    const [argumentFile, setIn, setOut] = [join(scratch, "arguments"), join(scratch, "in"), join(scratch, "out")];
    if (compiled.length > 0) writeFileSync(setIn, joinSet(compiled));
    // protoc takes this flag only once, and among sets the first that has a file wins.
    const ownArgs = protoc?.args ?? [];
    const ownSets = ownArgs.filter((arg) => arg.startsWith(SET_IN)).map((arg) => arg.slice(SET_IN.length));
    const sets = [...ownSets, ...(compiled.length > 0 ? [setIn] : [])];
    const args = [
      ...roots.map((root) => `--proto_path=${root}`),
      ...(sets.length > 0 ? [SET_IN + sets.join(delimiter)] : []),
      ...ownArgs.filter((arg) => !arg.startsWith(SET_IN)),
      `--proto_path=${BUNDLED_INCLUDE}`,
      `--descriptor_set_out=${setOut}`,
      "--include_imports",
      "--include_source_info",
      "--retain_options",
      ...files,
    ];
    // Thousands of files would not fit on a command line.
    writeFileSync(argumentFile, args.join("\n"));
    const errors = await run(protoc?.path ?? bundledProtoc(), `@${argumentFile}`);
    return errors === undefined ? { set: readOutput(setOut) } : { errors };
  });
}

function readOutput(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch {
    throw new InputError("protoc wrote no descriptor set. Check `protoc.path` and `protoc.args`.");
  }
}

/** Resolves to what protoc printed if it failed. */
function run(command: string, argument: string): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, [argument], { stdio: ["ignore", "ignore", "pipe"] });
    const chunks: Buffer[] = [];
    child.stderr.on("data", (chunk: Buffer) => chunks.push(chunk));
    child.on("error", (error) => reject(new InputError(`${command}: cannot run protoc: ${reasonOf(error)}.`)));
    child.on("close", (code, signal) => {
      resolve(code === 0 ? undefined : Buffer.concat(chunks).toString() || `protoc ended with ${signal ?? code}.`);
    });
  });
}
