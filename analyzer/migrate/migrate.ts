import { readHeader } from "../../generator/emit/header.js";
import { InputError } from "../../support/errors.js";
import { compareText, displayPath } from "../../support/paths.js";
import type { Overlay } from "../../support/typescript/plan.js";
import { type Workspace, withWorkspace } from "../../support/typescript/workspace.js";
import type { FileChange } from "../write-changes.js";
import { Catalog, isPlainOutput } from "./code/catalog.js";
import { Refusal } from "./code/refusal.js";
import { CodeBase } from "./code-base.js";
import { Draft } from "./draft.js";
import { literalJobs, partialJobs } from "./jobs.js";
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

function nothingToMigrate(unresolved: readonly Note[]): InputError {
  return new InputError(
    [
      "the project holds no output of plain ts-proto. Run migrate before the switch to `tsProto`, and name a project that includes the generated files with -p.",
      ...unresolved.map(({ path, before, text }) => `${displayPath(path)}:${before.line}:${before.column}: ${text}`),
    ].join("\n"),
  );
}
