// Loads the schemas that `--against` names: those of a git revision, a folder or a descriptor set.
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Config } from "../../../generator/config/schema.js";
import { isBufConfig } from "../../../generator/load/buf.js";
import { filesBelow, isSchemaName } from "../../../generator/load/find-schemas.js";
import { type Descriptors, loadDescriptors } from "../../../generator/load/load.js";
import { listOf, resolvePaths } from "../../../generator/settings/paths.js";
import { InputError } from "../../../support/errors.js";
import { displayPath, isInside } from "../../../support/paths.js";
import { withScratch } from "../../../support/scratch.js";
import { didYouMean } from "../../../support/suggest.js";
import { Checkout, realPath } from "./checkout.js";
import { Repository } from "./git.js";
import { formerPath } from "./moves.js";

export interface Previous {
  /** `undefined` if there was no schema yet. */
  readonly descriptors: Descriptors | undefined;
  readonly warnings: readonly string[];
}

/** `config` has absolute paths. */
export async function loadPrevious(against: string, config: Config, configPath: string): Promise<Previous> {
  const folder = dirname(configPath);
  const repository = Repository.around(folder);
  const commit = repository instanceof Repository ? repository.commitOf(against) : undefined;
  if (repository instanceof Repository && commit !== undefined) {
    const previous = await loadCommit(repository, commit, against, config);
    const both = `${against} was taken for a git revision. For the path of that name, write ./${against}.`;
    const warnings = [
      ...(existsSync(against) ? [both] : []),
      ...configWarnings(repository, commit, configPath),
      ...previous.warnings,
    ];
    return { ...previous, warnings };
  }
  if (existsSync(against)) return loadPath(against, config, folder);
  throw new InputError(
    repository instanceof Repository
      ? explainMissing(against, repository)
      : `--against ${against}: there is no such file or folder, and no git repository to look in (${repository.problem}).`,
  );
}

/** The old config is not run, since what it imports may be gone. */
function configWarnings(repository: Repository, commit: string, path: string): string[] {
  const old = repository.textAt(commit, realPath(path))?.replaceAll("\r", "");
  if (old === undefined || old === readFileSync(path, "utf8").replaceAll("\r", "")) return [];
  return [
    `${displayPath(path)} changed too. Today's settings hold for both versions, so a change such as a new \`required\` rule is not listed.`,
  ];
}

function explainMissing(against: string, repository: Repository): string {
  const start = `--against ${against}: there is no such git revision, file or folder.`;
  const refs = repository.refs();
  const remote = refs.find((ref) => ref.endsWith(`/${against}`));
  if (remote !== undefined) return `${start} Did you mean "${remote}"?`;
  if (!repository.isShallow()) return `${start}${didYouMean(against, refs) || " Run `git fetch`, or check the name."}`;
  return `${start} This is a shallow clone, which lacks most of the history. Fetch the revision first; with actions/checkout, set \`fetch-depth: 0\`.`;
}

function loadCommit(repository: Repository, commit: string, against: string, config: Config): Promise<Previous> {
  const input = listOf(config.input);
  const old = repository
    .entriesAt(commit)
    .flatMap(({ kind, path }) => (kind !== "file" || isSchemaName(path) ? [join(repository.root, path)] : []));
  // The modules of a buf.yaml lie below its folder.
  const former = (path: string): string =>
    isBufConfig(path) ? join(formerPath(dirname(path), old), basename(path)) : formerPath(path, old);
  const formerPaths = new Map([...input, ...listOf(config.include)].map((path) => [path, former(path)]));
  const wanted = [...formerPaths.values()].map((path) => (isBufConfig(path) ? dirname(path) : path));
  return withScratch({}, async (scratch) => {
    const folder = realpathSync(scratch);
    const checkout = new Checkout(repository, commit, wanted, folder);
    const unknown = input.filter((path) => !checkout.hasHistory(path)).map(displayPath);
    const reason = `git has no history of ${unknown.join(", ")}, which it ignores or which lies outside the repository`;
    if (unknown.length === input.length) {
      throw new InputError(`${reason}. Give --against a folder or a descriptor set with the old schemas.`);
    }
    const exclude = moveGlobs(config, repository.root, folder);
    const previous = await loadMoved(
      { ...config, exclude },
      against,
      (path) => checkout.pathOf(formerPaths.get(path) ?? path),
      folder,
    );
    const lost = old
      .filter(isSchemaName)
      .find((file) => !existsSync(file) || wanted.some((path) => isInside(path, file)));
    if (previous.descriptors === undefined && lost !== undefined) {
      throw new InputError(
        `none of the inputs is in ${against}, though it has schemas such as ${displayPath(lost)}. Give --against a folder or a descriptor set with the old schemas.`,
      );
    }
    const warnings = unknown.length > 0 ? [`${reason}, so changes in there were not looked for.`] : [];
    return { ...previous, warnings: [...warnings, ...previous.warnings] };
  });
}

/** A folder is an old copy of the config's folder if the inputs are in it, and else an old copy of the input. */
async function loadPath(against: string, config: Config, folder: string): Promise<Previous> {
  const path = resolve(against);
  const moved = (original: string): string =>
    isInside(folder, original) ? join(path, relative(folder, original)) : original;
  // With the input `shop`, a folder that holds `shop/` is no copy of the project if the input holds `shop/` too.
  const isMirrored = (input: string): boolean =>
    input !== folder &&
    isInside(folder, input) &&
    existsSync(moved(input)) &&
    !existsSync(join(input, relative(folder, input)));
  const isFolder = statSync(path).isDirectory();
  if (isFolder && listOf(config.input).some(isMirrored)) {
    return loadMoved({ ...config, exclude: moveGlobs(config, folder, path) }, against, moved);
  }
  const [first = path] = listOf(config.input);
  const asToday = (): Promise<Descriptors> =>
    load({ ...config, input: path, exclude: moveGlobs(config, first, path) }, against);
  if (isFolder || isSchemaName(path)) return { descriptors: await asToday(), warnings: [] };
  // A set usually brings its imports, which today's import roots could contradict.
  return {
    descriptors: await load({ input: path, protoc: { path: config.protoc?.path } }, against).catch(asToday),
    warnings: [],
  };
}

/** Loads the config's inputs from the places that `moved` gives for them. */
async function loadMoved(
  config: Config,
  against: string,
  moved: (path: string) => string,
  scratch?: string,
): Promise<Previous> {
  const includes = listOf(config.include);
  // As with protoc, a `.proto` may be named by its path within an import root.
  const located = listOf(config.input).map((path) =>
    existsSync(path) ? path : (includes.map((root) => join(root, displayPath(path))).find(existsSync) ?? path),
  );
  const absent = located.filter((path) => !holdsSchemas(moved(path)));
  const input = located.filter((path) => !absent.includes(path)).map(moved);
  const warnings = absent.map((path) => `${displayPath(path)} is not in ${against}, so all of it counts as added.`);
  if (input.length === 0) return { descriptors: undefined, warnings };
  const include = includes.map((root) => (existsSync(moved(root)) ? moved(root) : root));
  return { descriptors: await load({ ...config, input, include }, against, scratch), warnings };
}

function holdsSchemas(path: string): boolean {
  if (!existsSync(path)) return false;
  if (isBufConfig(path)) return holdsSchemas(dirname(path));
  return !statSync(path).isDirectory() || filesBelow(path).some(isSchemaName);
}

/** The globs of `exclude`, and for each absolute one below the folder `from`, the same below `to`. */
function moveGlobs({ exclude }: Config, from: string, to: string): string[] {
  const asGlob = (folder: string): string => listOf(resolvePaths({ exclude: "./" }, folder).exclude).join("");
  const below = listOf(exclude).filter((glob) => glob.startsWith(asGlob(from)));
  return [...listOf(exclude), ...below.map((glob) => asGlob(to) + glob.slice(asGlob(from).length))];
}

async function load(config: Config, against: string, scratch?: string): Promise<Descriptors> {
  try {
    return await loadDescriptors(config);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The scratch folder is gone by the time that anybody reads this. `main:proto/a.proto` is what `git show` takes.
    const reason = scratch ? error.message.replaceAll(scratch + sep, `${against}:`) : error.message;
    throw new InputError(`the schemas of ${against} cannot be loaded:\n${reason}`, { cause: error });
  }
}
