import { InputError } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import { listOf, resolvePaths } from "../settings/paths.js";
import type { RunSettings } from "../settings/schema.js";
import { WELL_KNOWN_FILES } from "./bundled.js";
import { commonSchemas } from "./common-schemas.js";
import { splitSet } from "./descriptor-set.js";
import { encodingProblem } from "./file-encoding.js";
import { findSchema } from "./find-schemas.js";
import { findInputs, type Inputs, importName, withOwnFolders } from "./inputs.js";
import { type ProtocJob, type ProtocResult, runProtoc } from "./protoc.js";
import { explainProtocErrors, missingImports } from "./protoc-errors.js";

/** Compiled schemas. */
export interface Descriptors {
  /** A `google.protobuf.FileDescriptorSet` with source info, in which each file follows its imports. */
  readonly set: Uint8Array;
  /** The names of the files that were inputs, and not only imported. */
  readonly inputs: readonly string[];
  /** Where each file lies on disk, by its name. Files from descriptor sets are not in it. */
  readonly paths?: ReadonlyMap<string, string>;
  /** About files that were passed over. `generate` returns them among its own. */
  readonly warnings?: readonly string[];
}

/** protoc names only the temporary file into which the sets were joined. */
const DAMAGED_SET = /: Unable to parse\.|Invalid symbol name: /;

/** The settings that say which schemas to compile, and with which protoc. */
export type LoadOptions = Pick<RunSettings, "input" | "include" | "exclude" | "protoc">;

/** Compiles folders, `.proto` files, `buf.yaml` files and descriptor sets. Relative paths start at the working folder. */
export async function loadDescriptors(options: LoadOptions): Promise<Descriptors> {
  const input = listOf(options?.input);
  if (input.length === 0) throw new InputError('loadDescriptors needs an input, such as { input: ["proto"] }.');
  const { exclude } = resolvePaths({ exclude: options.exclude }, process.cwd());
  const inputs = findInputs(input, listOf(options.include), listOf(exclude));
  return { ...(await compile(inputs, options.protoc)), warnings: inputs.warnings };
}

export async function compile(inputs: Inputs, protoc: RunSettings["protoc"]): Promise<Descriptors> {
  const { folders, includes, sources, compiled } = inputs;
  const roots = withOwnFolders([...folders, ...includes], sources);
  const compiledNames = [...new Set(compiled.map((file) => checkedName(file.name)))];
  const names = nameSources(sources, roots);
  const running = runWithCommonSchemas({ roots, files: [...sources, ...compiledNames], compiled, protoc });
  // While protoc runs.
  const checked = new Map(sources.map((path) => [path, encodingProblem(path)]));
  const result = await running;
  const read = "set" in result ? (splitSet(result.set) ?? []).map(({ name }) => name) : names;
  const paths = new Map<string, string>();
  for (const name of read) {
    const path = findSchema(name, roots);
    if (path !== undefined) paths.set(name, path);
  }
  const problems = [...paths.values()].flatMap(
    (path) => (checked.has(path) ? checked.get(path) : encodingProblem(path)) ?? [],
  );
  if (problems.length > 0) throw new InputError(problems.join("\n"));
  if ("set" in result) {
    // Imported only here, since it loads a library that would hold up the start of protoc.
    if (compiled.length > 0) (await import("./versions.js")).checkVersions(compiled, result.set, roots);
    // A set holds its imports too, so a well-known file in it is an input only if nothing else is.
    const own = compiledNames.filter((name) => !WELL_KNOWN_FILES.has(name));
    return { set: result.set, inputs: [...names, ...(own.length + names.length > 0 ? own : compiledNames)], paths };
  }
  if (compiled.length > 0 && DAMAGED_SET.test(result.errors)) {
    const sets = [...new Set(compiled.map(({ origin, name }) => (origin === undefined ? name : displayPath(origin))))];
    throw new InputError(`${sets.join(" or ")}: this descriptor set is damaged. Build it again.`);
  }
  const retry = result.errors.includes("is already defined") ? withOtherRoots(inputs) : undefined;
  if (retry !== undefined) return compile(retry, protoc);
  throw new InputError(explainProtocErrors(result.errors, roots, inputs));
}

/** If protoc misses a common schema such as google/api, runs it again with those last, so that the user's copy wins. */
async function runWithCommonSchemas(job: ProtocJob): Promise<ProtocResult> {
  const result = await runProtoc(job);
  const missing = "errors" in result ? missingImports(result.errors) : [];
  if (missing.length === 0 || !commonSchemas().some(({ name }) => missing.includes(name))) return result;
  const taken = new Set(job.compiled.map(({ name }) => name));
  return runProtoc({ ...job, compiled: [...job.compiled, ...commonSchemas().filter(({ name }) => !taken.has(name))] });
}

/**
 * Where one root lies inside another, a file can be loaded under two names, and then defines everything twice. This
 * gives the next arrangement of the roots to try, if there is one.
 */
function withOtherRoots(inputs: Inputs): Inputs | undefined {
  const { folders, includes } = inputs;
  // With `generate api -I api/vendor`, the file api/vendor/money.proto is imported as "money.proto".
  const inner = includes.filter((root) => !folders.includes(root) && folders.some((folder) => isInside(folder, root)));
  if (inner.length > 0) return { ...inputs, folders: [...inner.toSorted((a, b) => b.length - a.length), ...folders] };
  // With `generate api/shop -I api`, the file api/shop/order.proto is imported as "shop/order.proto".
  const roots = [...includes, ...folders];
  const outermost = folders.filter((folder) => !roots.some((root) => root !== folder && isInside(root, folder)));
  if (outermost.length === folders.length) return undefined;
  // The inner roots go from `includes` too, or the first step above would bring them back.
  const dropped = folders.filter((folder) => !outermost.includes(folder));
  return { ...inputs, folders: outermost, includes: includes.filter((root) => !dropped.includes(root)) };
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
