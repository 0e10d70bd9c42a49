// What `migrate` tells its user besides the changes: the lines that are left, and the rewrites to review.
import { readFileSync } from "node:fs";
import * as ts from "typescript/ast";
import { isTsProtoOutput } from "../../generator/output/ts-proto-mark.js";
import { compareText } from "../../support/paths.js";
import { findOutsideImporters } from "../../support/typescript/outside-files.js";
import { unresolvedImports } from "../../support/typescript/unresolved-imports.js";
import type { OpenProject, Workspace } from "../../support/typescript/workspace.js";
import type { Catalog } from "./code/catalog.js";
import { mapInOrder } from "./code/in-order.js";
import { quoted, Refusal } from "./code/refusal.js";
import type { CodeBase } from "./code-base.js";
import type { Draft, LineAndColumn } from "./draft.js";
import { explainError } from "./switch/explain.js";
import { findOverrides } from "./switch/overrides.js";
import type { Preview } from "./switch/preview.js";

/** Something to say about a place. */
export interface Note {
  /** Absolute. */
  readonly path: string;
  /** The place in the file as it is. */
  readonly before: LineAndColumn;
  /** The place in the rewritten file. */
  readonly after: LineAndColumn;
  readonly text: string;
}

/** A file that imports generated code, but that none of the projects holds. */
export interface OutsideFile {
  readonly path: string;
  /** Whether it names something that the switch takes away. */
  readonly usesPartials: boolean;
}

/** A file, with the project that it belongs to. */
export interface SourceInProject {
  readonly file: ts.SourceFile;
  readonly project: OpenProject;
  readonly catalog: Catalog;
}

/** The rewrites that ask for a review, and the spreads that an added key may change. */
export async function reviewsOf(code: CodeBase, sources: readonly SourceInProject[]): Promise<Note[]> {
  const rewrites = code.visited.flatMap(({ draft, mark, outcome }) =>
    outcome instanceof Refusal || !outcome.review
      ? []
      : [{ path: draft.path, ...draft.locate(mark), text: outcome.review }],
  );
  const overrides = await mapInOrder(sources, ({ file, catalog }) => findOverrides(file, catalog, code.added));
  const spreads = overrides
    .flat()
    .map(({ node, key }) =>
      noteAt(
        node,
        code,
        `${quoted(node)} may now hold \`${key}\` where it lacked the key, and then clears the one before it; choose between the two with \`??\``,
      ),
    );
  return sorted([...rewrites, ...spreads]);
}

/** The places that were refused, and each other line that has a new error in the `switched` projects. */
export async function leftoversOf(code: CodeBase, switched: readonly OpenProject[], preview: Preview): Promise<Note[]> {
  const refusals = code.visited.flatMap(({ draft, mark, outcome }) =>
    outcome instanceof Refusal ? [{ path: draft.path, ...draft.locate(mark), text: outcome.message }] : [],
  );
  const lineOf = ({ path, after }: Note): string => `${path}:${after.line}`;
  const notes = [...new Map(refusals.map((note) => [`${lineOf(note)}:${note.after.column}`, note])).values()];
  const listed = new Set(notes.map(lineOf));
  for (const draft of code.drafts.values()) {
    for (const error of await code.newErrors(draft.path, switched)) {
      const text = explainError(error, draft.text.slice(error.pos, error.end), preview);
      const note = { path: draft.path, ...draft.locate(draft.mark(error.pos, error.end)), text };
      if (!listed.has(lineOf(note))) notes.push(note);
      listed.add(lineOf(note));
    }
  }
  return sorted(notes);
}

/** The imports that cannot be resolved. */
export async function unresolvedOf(code: CodeBase, sources: readonly SourceInProject[]): Promise<Note[]> {
  const found = await Promise.all(sources.map(({ file, project }) => unresolvedImports(project, file)));
  const why =
    "cannot be found, so messages from it would go unseen; install, generate or build it, or correct the path";
  return found.flat().map((specifier) => noteAt(specifier, code, `"${specifier.text}" ${why}`));
}

/** A note on a node of the original text. */
function noteAt(node: ts.Node, { drafts }: CodeBase, text: string): Note {
  const draft = drafts.get(node.getSourceFile().fileName) as Draft;
  return { path: draft.path, ...draft.locate(draft.markOriginal(node)), text };
}

/** The files outside the projects that import generated code, also through an `index.ts` or the like. */
export async function outsideFilesOf(
  workspace: Workspace,
  generated: readonly string[],
  sources: readonly SourceInProject[],
): Promise<OutsideFile[]> {
  const reexports = await Promise.all(sources.map(reexportsOf));
  const offering = new Set(generated);
  for (const path of offering) {
    for (const [index, { file }] of sources.entries())
      if (reexports[index]?.includes(path)) offering.add(file.fileName);
  }
  return (await findOutsideImporters(workspace, (path) => offering.has(path))).flatMap((path) => {
    const text = readFileSync(path, "utf8");
    return isTsProtoOutput(text)
      ? []
      : [{ path, usesPartials: /\b[A-Z]\w*\.(create|fromPartial)\b|\bDeepPartial\b/.test(text) }];
  });
}

async function reexportsOf({ file, project }: SourceInProject): Promise<(string | undefined)[]> {
  const specifiers = file.imports.filter(ts.isStringLiteral).filter(({ parent }) => ts.isExportDeclaration(parent));
  const modules = specifiers.map((specifier) => project.program.getResolvedModuleFromModuleSpecifier(specifier));
  return (await Promise.all(modules)).map((module) => module?.resolvedFileName);
}

/** Sorts notes by file and place. */
export function sorted(notes: readonly Note[]): Note[] {
  return notes.toSorted(
    (a, b) => compareText(a.path, b.path) || a.after.line - b.after.line || a.after.column - b.after.column,
  );
}
