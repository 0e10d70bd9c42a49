// The user's files while they are rewritten. The compiler judges each rewrite before it counts.
import type { Diagnostic } from "typescript/async";
import type { Edit } from "../../generator/ts-proto/syntax.js";
import type { Overlay } from "../../support/typescript/plan.js";
import { type OpenProject, openWorkspace, type Workspace } from "../../support/typescript/workspace.js";
import { mapInOrder } from "./code/in-order.js";
import { Refusal } from "./code/refusal.js";
import { type Draft, type Mark, stretchBefore } from "./draft.js";
import { type Job, type Outcome, type Rewritten, rewriteFile } from "./rewrite/rewrite.js";
import type { Site } from "./sites/site.js";
import type { AddedKeys } from "./switch/overrides.js";

/** A place that was rewritten or refused. */
export interface Visited {
  readonly draft: Draft;
  readonly mark: Mark;
  readonly outcome: Outcome;
}

export class CodeBase {
  /** By their paths. */
  readonly drafts: ReadonlyMap<string, Draft>;
  readonly visited: Visited[] = [];
  readonly added: AddedKeys[] = [];
  private readonly original: Workspace;
  private readonly switchedFiles: Overlay;
  private readonly oldErrors = new Map<string, Promise<Diagnostic[]>>();

  /** `switchedFiles` are the generated files with the types that they will have after the switch. */
  constructor(original: Workspace, drafts: readonly Draft[], switchedFiles: Overlay) {
    this.switchedFiles = switchedFiles;
    this.original = original;
    this.drafts = new Map(drafts.map((draft) => [draft.path, draft]));
  }

  /** Opens the projects with the user's files as they are by now, and with `overlay` over that. */
  async open<T>(overlay: Overlay, use: (projects: readonly OpenProject[]) => Promise<T>): Promise<T> {
    const { api, plan } = this.original;
    const changed = [...this.drafts.values()].filter(({ isChanged }) => isChanged);
    const texts = new Map([...changed.map(({ path, text }): [string, string] => [path, text]), ...overlay]);
    const { projects, snapshot } = await openWorkspace(api, [...plan.named.keys()], [...texts]);
    const result = await use(projects);
    await snapshot.dispose();
    return result;
  }

  /** Rewrites the places of these jobs, but for those whose rewrite adds an error. Tells whether anything changed. */
  async rewrite(jobs: readonly Job[]): Promise<boolean> {
    const results = new Map<Job, Rewritten>();
    for (const job of jobs.filter(({ file }) => !this.draftOf(file.fileName).isValidUtf8())) {
      for (const site of job.sites) job.rejected.set(site, new Refusal("the file is not valid UTF-8; convert it"));
    }
    // Each round rejects at least one more place, so this ends.
    for (let open = jobs; open.length > 0; ) {
      for (const job of open) results.set(job, await rewriteFile(job, this.original.api));
      const changed = open.filter((job) => results.get(job)?.text !== job.file.text);
      if (changed.length === 0) break;
      const overlay = [...results].map(([{ file }, { text }]): [string, string] => [file.fileName, text]);
      const errorsOf = (projects: readonly OpenProject[]): Promise<Diagnostic[][]> =>
        mapInOrder(changed, (job) => this.newErrors(job.file.fileName, projects, results.get(job)?.edits));
      const now = await this.open(overlay, errorsOf);
      // An error that the switch takes away is no reason to reject: ts-proto's `Exact` refuses some whole messages.
      const later = now.flat().length > 0 ? await this.open([...overlay, ...this.switchedFiles], errorsOf) : [];
      open = changed.filter((job, index) => {
        const lasting = now[index]?.filter(({ pos }) => later[index]?.some((error) => error.pos === pos));
        return rejectFailures(job, results.get(job) as Rewritten, lasting ?? []);
      });
    }
    for (const [{ file }, { edits, outcomes }] of results) {
      const draft = this.draftOf(file.fileName);
      for (const [site, outcome] of outcomes) {
        const { node } = site;
        if ("missing" in site && !(outcome instanceof Refusal)) {
          const [position] = draft.originOf(node.getStart());
          this.added.push({ path: draft.path, position, keys: site.missing.map(({ key }) => key) });
        }
        this.visited.push({ draft, mark: draft.mark(node.getStart(), node.end), outcome });
      }
      draft.apply(edits);
    }
    return [...results].some(([{ file }, { text }]) => text !== file.text);
  }

  /** The errors of a file that it did not have at the start. `pending` are edits that its draft does not hold yet. */
  async newErrors(path: string, projects: readonly OpenProject[], pending?: readonly Edit[]): Promise<Diagnostic[]> {
    const errors = await errorsIn(path, projects);
    if (errors.length === 0) return [];
    if (!this.oldErrors.has(path)) this.oldErrors.set(path, errorsIn(path, this.original.projects));
    const old = (await this.oldErrors.get(path)) ?? [];
    return errors.filter((error) => {
      const [start, end] = this.draftOf(path).originOf(error.pos, pending);
      return !old.some(({ code, pos }) => code === error.code && start <= pos && pos <= end);
    });
  }

  private draftOf(path: string): Draft {
    return this.drafts.get(path) as Draft;
  }
}

/** Rejects the rewrite that is nearest to each error, and tells whether there was one. */
function rejectFailures(job: Job, { edits, outcomes }: Rewritten, errors: readonly Diagnostic[]): boolean {
  const rewritten = [...outcomes].filter(([, outcome]) => !(outcome instanceof Refusal)).map(([site]) => site);
  const refused = [...outcomes.keys()].filter((site) => !rewritten.includes(site));
  let hasFailed = false;
  for (const error of errors) {
    const [start, end] = stretchBefore(error.pos, [edits]);
    // A partial argument that is listed anyway may no longer fit its parameter.
    if (start === end && refused.some(({ kind, node }) => kind === "request" && node.getStart() === start)) continue;
    const distance = ({ node }: Site): number => Math.abs(node.getStart() - start);
    const [nearest] = rewritten.toSorted((a, b) => distance(a) - distance(b));
    if (nearest === undefined) continue;
    const reason = `its rewrite would not compile, so rewrite it by hand (TS${error.code}: ${error.text.split("\n")[0]})`;
    job.rejected.set(nearest, new Refusal(reason));
    hasFailed = true;
  }
  return hasFailed;
}

/** The errors of a file, in the project that it belongs to. */
export async function errorsIn(path: string, projects: readonly OpenProject[]): Promise<Diagnostic[]> {
  const program = projects.find(({ files }) => files.includes(path))?.program;
  if (program === undefined) return [];
  return (await Promise.all([program.getSyntacticDiagnostics(path), program.getSemanticDiagnostics(path)])).flat();
}
