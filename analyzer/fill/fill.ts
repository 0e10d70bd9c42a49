// `strictproto fill`: adds the missing keys to the literals that are expected to be messages.
import { readFileSync } from "node:fs";
import * as ts from "typescript/ast";
import type { API } from "typescript/async";
import { applyEdits } from "../../generator/ts-proto/syntax.js";
import { InputError, UsageError } from "../../support/errors.js";
import { compareText, displayPath } from "../../support/paths.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { withWorkspace } from "../../support/typescript/workspace.js";
import { messageLiterals } from "../impact/code/literals.js";
import { scanWorkspace } from "../impact/code/scan.js";
import type { FileChange } from "../write-changes.js";
import { editsFor } from "./edits.js";
import { type Missing, missingIn } from "./missing.js";
import { Selection } from "./selection.js";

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

/** A missing key that has no value to write. */
export interface Leftover {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

export interface FillPlan {
  /** Nothing has been written yet. Each result is known to parse. */
  readonly changes: readonly FileChange[];
  readonly addedKeys: number;
  readonly leftovers: readonly Leftover[];
  /** Each names code that could not be looked at, or not fully. */
  readonly warnings: readonly string[];
}

type Incomplete = Missing & { readonly literal: ts.ObjectLiteralExpression };

export async function planFill({ paths, projects, fields, value }: FillOptions): Promise<FillPlan> {
  const selection = new Selection(paths, fields);
  const plan = await withWorkspace(projects, async (workspace): Promise<FillPlan> => {
    if (value !== undefined) await verifyValue(workspace.api, value);
    // By file and position, since a literal is found again from each file that takes it for a message.
    const found = new Map<string, Map<number, Incomplete>>();
    const { messageFiles, isOwn, warnings } = await scanWorkspace(workspace, {
      declares: (_, { mayDeclareMessage }) => mayDeclareMessage,
      async visit(known, nodes) {
        const literals = await messageLiterals(known, nodes, (one) => selection.hasFile(one.getSourceFile().fileName));
        const examine = async (candidate: (typeof literals)[number]): Promise<void> => {
          const { literal } = candidate;
          const missing = await missingIn(known, candidate, selection, value?.trim());
          if (missing.additions.length + missing.leftovers.length === 0) return;
          const path = literal.getSourceFile().fileName;
          found.set(path, (found.get(path) ?? new Map()).set(literal.getStart(), { ...missing, literal }));
        };
        await Promise.all(literals.map(examine));
      },
    });
    if (messageFiles.length === 0) {
      throw new InputError(
        "The projects see no message at all. Run `strictproto generate` first, or name another project with -p.",
      );
    }
    await selection.verify(workspace, messageFiles);
    const files = [...found].filter(([path]) => isOwn(path)).sort(([a], [b]) => compareText(a, b));
    const inOrder = files.map(([, literals]) => [...literals].sort(([a], [b]) => a - b).map(([, one]) => one));
    return {
      changes: inOrder.flatMap(changeOf),
      addedKeys: inOrder.flat().reduce((sum, { additions }) => sum + additions.length, 0),
      leftovers: inOrder.flat().flatMap(leftoversOf),
      warnings,
    };
  });
  if (plan.changes.length > 0) await verifySyntax(projects, plan.changes);
  return plan;
}

/** The literals all stand in one file. */
function changeOf(literals: readonly Incomplete[]): FileChange[] {
  const edits = literals.flatMap(({ literal, additions }) => editsFor(literal, additions));
  const file = literals[0]?.literal.getSourceFile();
  if (!file || edits.length === 0) return [];
  const bytes = readFileSync(file.fileName);
  const before = bytes.toString();
  // The compiler leaves out a byte order mark.
  const mark = before.startsWith("\uFEFF") && !file.text.startsWith("\uFEFF") ? "\uFEFF" : "";
  if (mark + file.text !== before || !bytes.equals(Buffer.from(before))) {
    throw new InputError(
      `${displayPath(file.fileName)} is not UTF-8, or was changed while fill ran. Nothing was written.`,
    );
  }
  return [{ path: file.fileName, before, after: mark + applyEdits(file.text, edits) }];
}

function leftoversOf({ literal, leftovers }: Incomplete): Leftover[] {
  const file = literal.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(literal.getStart());
  return leftovers.map((reason) => ({ path: file.fileName, line: line + 1, column: character + 1, reason }));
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

async function verifySyntax(configs: readonly string[], changes: readonly FileChange[]): Promise<void> {
  const overlay = changes.map(({ path, after }): [string, string] => [path, after.replace(/^\uFEFF/, "")]);
  const changed = new Set(changes.map(({ path }) => path));
  const errors = await withWorkspace(
    configs,
    async ({ projects }) => {
      const asked = projects.flatMap(({ files, program }) =>
        files.filter((path) => changed.has(path)).map((path) => program.getSyntacticDiagnostics(path)),
      );
      return (await Promise.all(asked)).flatMap(([first]) => (first ? [describeDiagnostic(first)] : []));
    },
    overlay,
  );
  if (errors.length > 0)
    throw new InputError(["Nothing was written, since the result would not parse:", ...errors].join("\n"));
}
