// Works out what `strictproto migrate` changes, and writes nothing. It goes in three steps:
// 1. what depends on partial messages is rewritten: calls, requests and types;
// 2. the compiler is shown the switch, and the literals that then lack optional keys get them;
// 3. every error that the compiler still finds after the switch is listed.
import * as ts from "typescript/ast";
import { readHeader } from "../../generator/emit/header.js";
import { InputError } from "../../support/errors.js";
import { compareText, displayPath } from "../../support/paths.js";
import type { Overlay } from "../../support/typescript/plan.js";
import { type OpenProject, type Workspace, withWorkspace } from "../../support/typescript/workspace.js";
import type { FileChange } from "../write-changes.js";
import { Catalog, isPlainOutput } from "./code/catalog.js";
import { mapInOrder } from "./code/in-order.js";
import { quoted, Refusal } from "./code/refusal.js";
import { changedKeys } from "./code/writes.js";
import { CodeBase, errorsIn } from "./code-base.js";
import { Draft } from "./draft.js";
import {
  leftoversOf,
  type Note,
  type OutsideFile,
  outsideFilesOf,
  reviewsOf,
  type SourceInProject,
  sorted,
  unresolvedOf,
} from "./report.js";
import { Copier } from "./rewrite/copier.js";
import type { Job } from "./rewrite/rewrite.js";
import { IncompleteLiterals } from "./sites/literals.js";
import { findPartialSites } from "./sites/partials.js";
import type { Site } from "./sites/site.js";
import { Preview } from "./switch/preview.js";

export interface Migration {
  readonly changes: readonly FileChange[];
  /** How many places the changes rewrite. */
  readonly rewritten: number;
  /** Rewrites that are right only if a declared type tells the truth. */
  readonly reviews: readonly Note[];
  /** What will not compile after the switch, or could not be examined. */
  readonly leftovers: readonly Note[];
  readonly outside: readonly OutsideFile[];
  /** Whether ts-proto 1 wrote the generated files, so that the switch also upgrades it. */
  readonly isFromVersion1: boolean;
}

/** A literal's missing keys can hide those of another, so step 2 is repeated. */
const MOST_ROUNDS = 5;

/** `switchedFiles` are the generated files as the switch will write them, if those are at hand. */
export function planMigration(configPaths: readonly string[], switchedFiles: Overlay = []): Promise<Migration> {
  return withWorkspace(configPaths, async (workspace) => {
    const sources = await sourcesOf(workspace);
    const generated = sources.map(({ file }) => file).filter(({ text }) => isPlainOutput(text));
    const own = sources.filter(({ file }) => !isPlainOutput(file.text) && readHeader(file.text) === undefined);
    const preview = new Preview(generated);
    const drafts = own.map(({ file }) => new Draft(file.fileName, file.text));
    const code = new CodeBase(workspace, drafts, preview.overlay);

    const jobs = await code.open(preview.overlay, (switched) => partialJobs(own, switched));
    if (jobs.length === 0 && generated.length === 0) throw nothingToMigrate(await unresolvedOf(code, own));
    await code.rewrite(jobs);
    let leftovers: Note[] | undefined;
    for (let round = 1; leftovers === undefined; round++) {
      leftovers = await code.open(preview.overlay, async (switched) => {
        const hasChanged = round < MOST_ROUNDS && (await code.rewrite(await literalJobs(code, switched, preview)));
        if (hasChanged) return undefined;
        if (switchedFiles.length === 0) return leftoversOf(code, switched, preview);
        return code.open([...preview.overlay, ...switchedFiles], (exact) => leftoversOf(code, exact, preview));
      });
    }

    const changed = [...code.drafts.values()].filter(({ isChanged }) => isChanged);
    const paths = generated.map(({ fileName }) => fileName);
    return {
      changes: changed.sort((a, b) => compareText(a.path, b.path)).map((draft) => draft.change()),
      rewritten: code.visited.filter(({ outcome }) => !(outcome instanceof Refusal)).length,
      reviews: await reviewsOf(code, own),
      leftovers: sorted([...(await unresolvedOf(code, own)), ...leftovers]),
      outside: await outsideFilesOf(workspace, paths, own),
      isFromVersion1: preview.isFromVersion1,
    };
  });
}

async function sourcesOf({ projects }: Workspace): Promise<SourceInProject[]> {
  const sources = projects.flatMap((project) => {
    const catalog = new Catalog(project.checker);
    return project.files.map(async (path) => {
      const file = await project.program.getSourceFile(path);
      return file ? [{ file, project, catalog }] : [];
    });
  });
  return (await Promise.all(sources)).flat();
}

async function partialJobs(sources: readonly SourceInProject[], switched: readonly OpenProject[]): Promise<Job[]> {
  const files = sources.map(({ file, project, catalog }) => ({
    file,
    catalog,
    switched: switched.find(({ configPath }) => configPath === project.configPath) as OpenProject,
  }));
  const found = await findPartialSites(files);
  const changed = new Set((await mapInOrder(files, ({ file, catalog }) => changedKeys(file, catalog))).flat());
  const copier = new Copier(({ id }) => changed.has(id));
  return files
    .map(({ file, catalog, switched }, index) => ({ ...newJob(file, catalog, switched), ...found[index], copier }))
    .filter(({ sites }) => sites.length > 0);
}

async function literalJobs(code: CodeBase, switched: readonly OpenProject[], preview: Preview): Promise<Job[]> {
  const jobs = new Map<string, Job & { sites: Site[] }>();
  for (const project of switched) {
    const catalog = new Catalog(project.checker);
    const literals = new IncompleteLiterals(catalog, ({ id }) => preview.optionalKeys.has(id));
    for (const path of project.files.filter((one) => code.drafts.has(one))) {
      const positions = (await errorsIn(path, [project])).map(({ pos }) => pos);
      const file = positions.length > 0 ? await project.program.getSourceFile(path) : undefined;
      if (file) await literals.search(file, positions);
    }
    for (const [node, keys] of literals.found) {
      const file = node.getSourceFile();
      const job = jobs.get(file.fileName) ?? newJob(file, catalog, project);
      // Another project's literals in the same file wait for the next round.
      if (job.catalog !== catalog || !code.drafts.has(file.fileName)) continue;
      const missing = [...keys.values()].map((key) => ({ key, needsDefault: preview.areAllKeysOptional }));
      const review = `${quoted(node)} is now copied to get its missing keys; see that nothing changes it afterwards`;
      job.sites.push(
        ts.isObjectLiteralExpression(node)
          ? { kind: "literal", node, missing }
          : { kind: "value", node, missing, review },
      );
      jobs.set(file.fileName, job);
    }
  }
  return [...jobs.values()];
}

function newJob(file: ts.SourceFile, catalog: Catalog, { options }: OpenProject): Job & { sites: Site[] } {
  const { strict = true, strictNullChecks: hasStrictNullChecks = strict } = options;
  return {
    file,
    sites: [],
    catalog,
    copier: undefined,
    hasStrictNullChecks,
    madeWhole: new Set(),
    rejected: new Map(),
  };
}

function nothingToMigrate(unresolved: readonly Note[]): InputError {
  return new InputError(
    [
      "the project holds no output of plain ts-proto. Run migrate before the switch to `tsProto`, and name a project that includes the generated files with -p.",
      ...unresolved.map(({ path, before, text }) => `${displayPath(path)}:${before.line}:${before.column}: ${text}`),
    ].join("\n"),
  );
}
