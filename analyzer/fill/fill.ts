// `strictproto fill`: adds the missing keys to the literals that are expected to be messages.
import { readFileSync } from "node:fs";
import * as ts from "typescript/ast";
import type { API } from "typescript/async";
import { InputError, UsageError } from "../../support/errors.js";
import { compareText, displayPath } from "../../support/paths.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { type Workspace, withWorkspace } from "../../support/typescript/workspace.js";
import type { FileChange } from "../write-changes.js";
import { type Leftover, type Pass, runPass } from "./pass.js";
import { Selection } from "./selection.js";

/** Nearly all code needs one pass, and a second that finds nothing. */
const MAX_PASSES = 20;

export interface FillOptions {
  /** The files and folders to change. Given none, all code of the projects. */
  readonly paths: readonly string[];
  /** tsconfig files, or folders that hold one. Given none, the nearest. */
  readonly projects: readonly string[];
  /** Such as `Order.gift`. Given none, every key that is missing. */
  readonly fields: readonly string[];
  /** An expression to write in place of the zero value. */
  readonly value: string | undefined;
}

export interface FillPlan {
  /** Nothing has been written yet. Each result is known to parse. */
  readonly changes: readonly FileChange[];
  readonly addedKeys: number;
  /** With their places in the files as they are, and as they will be. */
  readonly leftovers: { readonly before: readonly Leftover[]; readonly after: readonly Leftover[] };
  /** Each names code that could not be looked at, or not fully. */
  readonly warnings: readonly string[];
}

/** Works out the new text of each file, and writes nothing. */
export async function planFill({ paths, projects, fields, value }: FillOptions): Promise<FillPlan> {
  const selection = new Selection(paths, fields);
  const first = await withWorkspace(projects, async (workspace) => {
    if (value !== undefined) await verifyValue(workspace.api, value);
    const pass = await runPass(workspace, selection, value?.trim());
    if (pass.messageFiles.length === 0) {
      throw new InputError(
        "The projects see no message at all. Run `strictproto generate` first, or name another project with -p.",
      );
    }
    await selection.verify(workspace, pass.messageFiles);
    return pass;
  });

  // The checker keeps one type for literals of the same shape, as in `[a, b]`, so `b` shows only once `a` is complete.
  const changes = new Map<string, FileChange>();
  let [last, addedKeys] = [first, 0];
  for (let count = 1; last.changes.length > 0; count++) {
    for (const change of last.changes)
      changes.set(change.path, { ...(changes.get(change.path) ?? change), after: change.after });
    addedKeys += last.addedKeys;
    const overlay = [...changes.values()].map(({ path, after }): [string, string] => [path, after]);
    // A literal in `value` could lack the same key again, without end.
    const isFinal = count === MAX_PASSES || value?.includes("{");
    const previous: Pass = last;
    const next = async (workspace: Workspace): Promise<Pass> => {
      await verifySyntax(workspace, changes);
      return isFinal ? { ...previous, changes: [] } : runPass(workspace, selection, value?.trim());
    };
    last = await withWorkspace(projects, next, overlay);
  }
  return {
    changes: [...changes.values()].map(asOnDisk).sort((a, b) => compareText(a.path, b.path)),
    addedKeys,
    leftovers: { before: first.leftovers, after: last.leftovers },
    warnings: first.warnings,
  };
}

/** Puts back the byte order mark that the compiler leaves out. */
function asOnDisk({ path, before, after }: FileChange): FileChange {
  const bytes = readFileSync(path);
  const mark = bytes.toString().startsWith("\uFEFF") && !before.startsWith("\uFEFF") ? "\uFEFF" : "";
  if (bytes.equals(Buffer.from(mark + before))) return { path, before: mark + before, after: mark + after };
  throw new InputError(`${displayPath(path)} is not UTF-8, or was changed while fill ran. Nothing was written.`);
}

/** `1, other: 2` and `1 // why` would parse in some literals, and mean something else there. */
async function verifyValue(api: API, value: string): Promise<void> {
  const start = `({ key: ${value.trim()}`;
  const parsed = await api.createSourceFile("/value.ts", `${start} })`);
  const [first] = parsed.sourceFile.statements;
  const literal =
    first &&
    ts.isExpressionStatement(first) &&
    ts.isParenthesizedExpression(first.expression) &&
    first.expression.expression;
  const end = literal && ts.isObjectLiteralExpression(literal) ? literal.properties[0]?.end : undefined;
  await parsed.dispose();
  if (end !== start.length || value.trim() === "") {
    throw new UsageError(
      `--value ${JSON.stringify(value)} is not one TypeScript expression. Write a string with its quotes: --value '"EUR"'.`,
    );
  }
}

async function verifySyntax({ projects }: Workspace, changes: ReadonlyMap<string, FileChange>): Promise<void> {
  const asked = projects.flatMap(({ files, program }) =>
    files.filter((path) => changes.has(path)).map((path) => program.getSyntacticDiagnostics(path)),
  );
  const errors = (await Promise.all(asked)).flatMap(([first]) => (first ? [describeDiagnostic(first)] : []));
  if (errors.length > 0)
    throw new InputError(["Nothing was written, since the result would not parse:", ...errors].join("\n"));
}
