// Visits the files of a workspace that can see certain messages, and says what it could not look at.
import { displayPath } from "../../../support/paths.js";
import { describeDiagnostic } from "../../../support/typescript/configs.js";
import { findOutsideImporters } from "../../../support/typescript/outside-files.js";
import { unresolvedImports } from "../../../support/typescript/unresolved-imports.js";
import type { OpenProject, Workspace } from "../../../support/typescript/workspace.js";
import { chunkTasks, runTasks } from "../../check/files/chunks.js";
import { reachOf } from "../../check/files/reach.js";
import { type Skim, skim } from "../../check/files/skim.js";
import { memo } from "../../check/types/memo.js";
import { MessageTypes } from "./message-types.js";
import { type FileNodes, nodesOf } from "./nodes.js";

const MOST_NAMED = 3;

export interface Scan {
  /** Whether a file declares something of interest. Only files whose imports lead to one are visited. */
  readonly declares: (path: string, skim: Skim) => boolean;
  readonly visit: (types: MessageTypes, nodes: FileNodes) => Promise<void>;
}

export interface ScanResult {
  /** The files, in any of the projects, that declare messages. */
  readonly messageFiles: readonly string[];
  /** Whether a file is the user's to edit: code of a project, and not generated. */
  readonly isOwn: (path: string) => boolean;
  /** Each names code that could not be looked at, or not fully. */
  readonly warnings: readonly string[];
}

/** Calls `visit` with each hand-written file whose imports lead to a file that `declares` accepts. */
export async function scanWorkspace(workspace: Workspace, { declares, visit }: Scan): Promise<ScanResult> {
  const skimOf = memo((path: string): Skim => {
    const skimmed = skim(path);
    return { ...skimmed, mayDeclareMessage: declares(path, skimmed) };
  });
  const allFiles = [...new Set(workspace.projects.flatMap((project) => project.allFiles))];
  const messageFiles = allFiles.filter((path) => skimOf(path).declaresMessage);
  // The compiler folds the case of a declaration's path where the file system does.
  const folded = new Set(messageFiles.map((path) => path.toLowerCase()));
  const warnings = new Set<string>();
  const unresolved = new Set<string>();

  const tasksOf = async (project: OpenProject): Promise<(() => Promise<unknown>)[]> => {
    const reach = await reachOf(project.project, project.allFiles, skimOf);
    const types = new MessageTypes(project.checker, (path) => folded.has(path.toLowerCase()));
    const isVisited = (path: string): boolean => !skimOf(path).isGenerated && reach.seesMessages(path);
    const read = async (path: string): Promise<void> => {
      const file = await project.program.getSourceFile(path);
      if (!file) return void warnings.add(`${displayPath(path)} is listed in a tsconfig, but cannot be read.`);
      if (isVisited(path)) await visit(types, nodesOf(file));
      const specifiers = reach.hasUnresolvedImport(path) ? await unresolvedImports(project, file) : [];
      for (const { text } of specifiers) unresolved.add(`"${text}" in ${displayPath(path)}`);
    };
    const checkSyntax = async (): Promise<void> => {
      const errors = (await project.program.getSyntacticDiagnostics()).toReversed();
      for (const error of new Map(errors.map((one) => [one.fileName, one])).values()) {
        warnings.add(`${describeDiagnostic(error)} Places in this file may be missing.`);
      }
    };
    const wanted = project.files.filter((path) => isVisited(path) || reach.hasUnresolvedImport(path));
    return [...chunkTasks(wanted, read), checkSyntax];
  };
  await runTasks((await Promise.all(workspace.projects.map(tasksOf))).flat());

  const sources = new Set(allFiles.filter((path) => skimOf(path).mayDeclareMessage));
  const outside = await findOutsideImporters(workspace, (path) => sources.has(path));
  if (outside.length > 0) {
    const names = listSome(outside.map(displayPath));
    warnings.add(`No tsconfig lists ${names}, which import messages, so they were not looked at. Name one with -p.`);
  }
  if (unresolved.size > 0) {
    warnings.add(`These imports cannot be found, so messages from them go unseen: ${listSome([...unresolved])}.`);
  }
  const own = new Set<string>(workspace.projects.flatMap(({ files }) => files));
  return { messageFiles, isOwn: (path) => own.has(path) && !skimOf(path).isGenerated, warnings: [...warnings].sort() };
}

function listSome(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.toSorted().slice(0, MOST_NAMED).join(", ") + more;
}
