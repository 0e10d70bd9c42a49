// One pass over the projects, which completes every literal that it finds.
import type * as ts from "typescript/ast";
import { applyEdits } from "../../generator/ts-proto/syntax.js";
import { compareText } from "../../support/paths.js";
import type { Workspace } from "../../support/typescript/workspace.js";
import { type MessageLiteral, messageLiterals } from "../impact/code/literals.js";
import { type ScanResult, scanWorkspace } from "../impact/code/scan.js";
import type { FileChange } from "../write-changes.js";
import { editsFor } from "./edits.js";
import { type Missing, missingIn } from "./missing.js";
import type { Selection } from "./selection.js";

/** A missing key that has no value to write. */
export interface Leftover {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

export interface Pass extends ScanResult {
  /** Of the texts as the compiler has them, which is without a byte order mark. */
  readonly changes: readonly FileChange[];
  readonly addedKeys: number;
  readonly leftovers: readonly Leftover[];
}

type Incomplete = Missing & { readonly literal: ts.ObjectLiteralExpression };

/** `value` is the code for every key, in place of its zero value. */
export async function runPass(workspace: Workspace, selection: Selection, value: string | undefined): Promise<Pass> {
  // By file and position, since a literal is found again from each file that takes it for a message.
  const found = new Map<string, Map<number, Incomplete>>();
  const scan = await scanWorkspace(workspace, {
    declares: (_, { mayDeclareMessage }) => mayDeclareMessage,
    async visit(known, nodes) {
      const examine = async (candidate: MessageLiteral): Promise<void> => {
        const { literal } = candidate;
        const missing = await missingIn(known, candidate, selection, value);
        if (missing.additions.length + missing.leftovers.length === 0) return;
        const path = literal.getSourceFile().fileName;
        found.set(path, (found.get(path) ?? new Map()).set(literal.getStart(), { ...missing, literal }));
      };
      const literals = await messageLiterals(known, nodes, (one) => selection.hasFile(one.getSourceFile().fileName));
      await Promise.all(literals.map(examine));
    },
  });
  const files = [...found].filter(([path]) => scan.isOwn(path)).sort(([a], [b]) => compareText(a, b));
  const inOrder = files.map(([, literals]) => [...literals].sort(([a], [b]) => a - b).map(([, one]) => one));
  return {
    ...scan,
    changes: inOrder.flatMap(changeOf),
    addedKeys: inOrder.flat().reduce((sum, { additions }) => sum + additions.length, 0),
    leftovers: inOrder.flat().flatMap(leftoversOf),
  };
}

/** The literals all stand in one file. */
function changeOf(literals: readonly Incomplete[]): FileChange[] {
  const edits = literals.flatMap(({ literal, additions }) => editsFor(literal, additions));
  const file = literals[0]?.literal.getSourceFile();
  return file && edits.length > 0
    ? [{ path: file.fileName, before: file.text, after: applyEdits(file.text, edits) }]
    : [];
}

function leftoversOf({ literal, leftovers }: Incomplete): Leftover[] {
  const file = literal.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(literal.getStart());
  return leftovers.map((reason) => ({ path: file.fileName, line: line + 1, column: character + 1, reason }));
}
