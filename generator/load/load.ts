import { InputError } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import { listOf } from "../settings/paths.js";
import type { RunSettings } from "../settings/schema.js";
import { WELL_KNOWN_FILES } from "./bundled.js";
import { splitSet } from "./descriptor-set.js";
import { findInputs, type Inputs, importName, withOwnFolders } from "./inputs.js";
import { runProtoc } from "./protoc.js";
import { explainProtocErrors } from "./protoc-errors.js";
import { findSchema, encodingProblem } from "./file-encoding.js";
import { checkVersions } from "./versions.js";

/** Compiled schemas. */
export interface Descriptors {
  /** A `google.protobuf.FileDescriptorSet` with source info, in which each file follows its imports. */
  readonly set: Uint8Array;
  /** The names of the files that were inputs, and not only imported. */
  readonly inputs: readonly string[];
}

/** protoc names only the temporary file into which the sets were joined. */
const DAMAGED_SET = /: Unable to parse\.|Invalid symbol name: /;

export type LoadOptions = Pick<RunSettings, "input" | "include" | "protoc">;

/** Compiles folders, `.proto` files and descriptor sets. Relative paths start at the working folder. */
export async function loadDescriptors(options: LoadOptions): Promise<Descriptors> {
  const input = listOf(options?.input);
  if (input.length === 0) throw new InputError('loadDescriptors needs an input, such as { input: ["proto"] }.');
  return compile(findInputs(input, listOf(options.include)), options.protoc);
}

export async function compile(inputs: Inputs, protoc: RunSettings["protoc"]): Promise<Descriptors> {
  const { folders, includes, sources, compiled } = inputs;
  const roots = withOwnFolders([...folders, ...includes], sources);
  const compiledNames = [...new Set(compiled.map((file) => checkedName(file.name)))];
  const names = nameSources(sources, roots);
  const result = await runProtoc({ roots, files: [...sources, ...compiledNames], compiled, protoc });
  const read = "set" in result ? (splitSet(result.set) ?? []).map(({ name }) => name) : names;
  const problems = read.flatMap((name) => findSchema(name, roots) ?? []).flatMap((path) => encodingProblem(path) ?? []);
  if (problems.length > 0) throw new InputError(problems.join("\n"));
  if ("set" in result) {
    checkVersions(compiled, result.set, roots);
    // A set holds its imports too, so a well-known file in it is an input only if nothing else is.
    const own = compiledNames.filter((name) => !WELL_KNOWN_FILES.has(name));
    return { set: result.set, inputs: [...names, ...(own.length + names.length > 0 ? own : compiledNames)] };
  }
  if (compiled.length > 0 && DAMAGED_SET.test(result.errors)) {
    const sets = [...new Set(compiled.map(({ origin, name }) => (origin === undefined ? name : displayPath(origin))))];
    throw new InputError(`${sets.join(" or ")}: this descriptor set is damaged. Build it again.`);
  }
  // Files that import each other through an outer root are loaded under two names: that root is the real one.
  const outermost = folders.filter(
    (folder) => ![...includes, ...folders.filter((other) => other !== folder)].some((root) => isInside(root, folder)),
  );
  if (outermost.length < folders.length && result.errors.includes("is already defined")) {
    return compile({ ...inputs, folders: outermost }, protoc);
  }
  throw new InputError(explainProtocErrors(result.errors, roots));
}

function nameSources(sources: readonly string[], roots: readonly string[]): string[] {
  const byName = new Map<string, string>();
  for (const source of sources) {
    const name = importName(source, roots);
    const twin = byName.get(name);
    if (twin !== undefined) {
      throw new InputError(
        `${displayPath(twin)} and ${displayPath(source)} would both be imported as "${name}". Name their common parent folder instead.`,
      );
    }
    byName.set(name, source);
  }
  return [...byName.keys()];
}

/** A file's name decides where its output goes, so it must not lead elsewhere. */
export function checkedName(name: string): string {
  if (/\\|^[A-Za-z]:/.test(name) || name.split("/").some((part) => part === "" || part === "." || part === "..")) {
    throw new InputError(`${JSON.stringify(name)}: a schema's name must be a relative path with no "..", "." or "\\".`);
  }
  return name;
}
