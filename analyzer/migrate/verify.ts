// Has the compiler judge the rewritten files before anything is shown or written.
import type { Diagnostic } from "typescript/sync";
import type { Edit } from "../../generator/ts-proto/syntax.js";
import { type OpenProject, withWorkspace } from "../../support/typescript/sync-workspace.js";
import { Refusal } from "./refusal.js";
import type { Job, Rewritten } from "./rewrite.js";

export function errorsIn({ program }: OpenProject, path: string): Diagnostic[] {
  return [...program.getSyntacticDiagnostics(path), ...program.getSemanticDiagnostics(path)];
}

/** Bars the rewrite that is nearest to each new error, and returns the jobs that have to be done again. */
export function barFailures(
  configPaths: readonly string[],
  results: ReadonlyMap<Job, Rewritten>,
  jobs: readonly Job[],
  errorsBefore: (job: Job) => readonly Diagnostic[],
): Job[] {
  const overlay = [...results].map(([{ file }, { text }]): [string, string] => [file.fileName, text]);
  const judge = (projects: readonly OpenProject[], job: Job): boolean => {
    const { edits, refusals } = results.get(job) as Rewritten;
    const project = projects.find(({ files }) => files.includes(job.file.fileName));
    const errors = project ? errorsIn(project, job.file.fileName) : [];
    const old = errors.length > 0 ? errorsBefore(job) : [];
    const rewritten = job.sites.filter((site) => !refusals.has(site));
    let hasFailed = false;
    for (const error of errors) {
      const [start, end] = originOf(error.pos, edits);
      if (old.some(({ code, pos }) => code === error.code && start <= pos && pos <= end)) continue;
      const distance = ({ node }: Job["sites"][number]): number => Math.abs(node.getStart() - start);
      const [nearest] = rewritten.toSorted((a, b) => distance(a) - distance(b));
      if (nearest === undefined) continue;
      job.barred.set(nearest, new Refusal(`as a literal it would not compile: ${error.text.split("\n")[0]}`));
      hasFailed = true;
    }
    return hasFailed;
  };
  return withWorkspace(configPaths, ({ projects }) => jobs.filter((job) => judge(projects, job)), overlay);
}

/** The stretch of the old text that a position in the new text stems from. */
function originOf(position: number, edits: readonly Edit[]): [start: number, end: number] {
  let growth = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    if (position < start + growth) break;
    if (position < start + growth + text.length) return [start, end];
    growth += text.length - (end - start);
  }
  return [position - growth, position - growth];
}
