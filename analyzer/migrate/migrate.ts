// Works out what `strictproto migrate` changes, and writes nothing.
import { readFileSync } from "node:fs";
import { readHeader } from "../../generator/emit/header.js";
import { isTsProtoOutput } from "../../generator/output/ts-proto-mark.js";
import { InputError } from "../../support/errors.js";
import { compareText } from "../../support/paths.js";
import { type OpenProject, type Workspace, withWorkspace } from "../../support/typescript/sync-workspace.js";
import { Catalog } from "./catalog.js";
import { Refusal } from "./refusal.js";
import { type Job, type Rewritten, rewriteFile } from "./rewrite.js";
import { Copier, changedKeys } from "./sharing.js";
import { findSites } from "./sites.js";
import { barFailures, errorsIn } from "./verify.js";

export interface Change {
  /** Absolute. */
  readonly path: string;
  /** The whole file, with its byte order mark. */
  readonly before: string;
  readonly after: string;
}

export interface Leftover {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

export interface Migration {
  readonly changes: readonly Change[];
  /** How many places the changes rewrite. */
  readonly rewritten: number;
  readonly leftovers: readonly Leftover[];
}

const BOM = "\uFEFF";

export function planMigration(configPaths: readonly string[]): Migration {
  return withWorkspace(configPaths, (workspace) => {
    const owners = findJobs(workspace);
    const results = new Map<Job, Rewritten>();
    const errorsBefore = (job: Job) => errorsIn(owners.get(job) as OpenProject, job.file.fileName);
    // Each round bars at least one more place, so this ends.
    for (let open = [...owners.keys()]; open.length > 0; ) {
      for (const job of open) results.set(job, rewriteFile(job, workspace.api));
      const changed = open.filter((job) => results.get(job)?.text !== job.file.text);
      open = changed.length > 0 ? barFailures(configPaths, results, changed, errorsBefore) : [];
    }
    return summarize([...results].sort(([a], [b]) => compareText(a.file.fileName, b.file.fileName)));
  });
}

function findJobs({ api, projects }: Workspace): Map<Job, OpenProject> {
  const sources = projects.flatMap((project) => {
    const catalog = new Catalog(project.checker);
    return project.files.flatMap((path) => {
      const file = project.program.getSourceFile(path);
      return file ? [{ file, catalog, project }] : [];
    });
  });
  const own = sources.filter(({ file }) => !isTsProtoOutput(file.text) && readHeader(file.text) === undefined);
  let changed: Set<string> | undefined;
  const copier = new Copier(({ id }) => {
    changed ??= new Set(own.flatMap(({ file, catalog }) => changedKeys(file, catalog)));
    return changed.has(id);
  });
  const jobs = new Map<Job, OpenProject>();
  for (const { file, catalog, project } of own) {
    const sites = findSites(file, catalog, api);
    if (sites.length === 0) continue;
    const { strict = true, strictNullChecks: hasStrictNullChecks = strict } = project.options;
    const isIntact = Buffer.from(onDisk(file.fileName, file.text)).equals(readFileSync(file.fileName));
    const barred = new Map(isIntact ? [] : sites.map((site) => [site, new Refusal("the file is not valid UTF-8")]));
    jobs.set({ file, sites, catalog, copier, hasStrictNullChecks, barred }, project);
  }
  if (jobs.size === 0 && !sources.some(({ file, catalog }) => catalog.outlineOf(file))) {
    throw new InputError(
      "the project holds no output of plain ts-proto. Run migrate before the switch to `tsProto`, and name a project that includes the generated files with -p.",
    );
  }
  return jobs;
}

/** The compiler drops a byte order mark. */
function onDisk(path: string, text: string): string {
  return readFileSync(path, "utf8").startsWith(BOM) && !text.startsWith(BOM) ? BOM + text : text;
}

function summarize(results: readonly [Job, Rewritten][]): Migration {
  const changes = results
    .filter(([{ file }, { text }]) => text !== file.text)
    .map(([{ file }, { text }]) => {
      const path = file.fileName;
      return { path, before: onDisk(path, file.text), after: onDisk(path, text) };
    });
  const leftovers = results.flatMap(([{ file, sites }, { refusals }]) =>
    sites.flatMap((site) => {
      const reason = refusals.get(site)?.message;
      const { line, character } = file.getLineAndCharacterOfPosition(site.node.getStart());
      return reason === undefined ? [] : [{ path: file.fileName, line: line + 1, column: character + 1, reason }];
    }),
  );
  const places = results.reduce((sum, [{ sites }]) => sum + sites.length, 0);
  return { changes, rewritten: places - leftovers.length, leftovers };
}
