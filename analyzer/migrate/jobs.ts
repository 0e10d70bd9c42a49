// Finds the places to rewrite in each step of a migration, and groups them by file.
import * as ts from "typescript/ast";
import type { OpenProject } from "../../support/typescript/workspace.js";
import { Catalog } from "./code/catalog.js";
import { mapInOrder } from "./code/in-order.js";
import { quoted } from "./code/refusal.js";
import { changedKeys } from "./code/writes.js";
import { type CodeBase, errorsIn } from "./code-base.js";
import type { SourceInProject } from "./report.js";
import { Copier } from "./rewrite/copier.js";
import type { Job } from "./rewrite/rewrite.js";
import { IncompleteLiterals } from "./sites/literals.js";
import { findPartialSites } from "./sites/partials.js";
import type { Site } from "./sites/site.js";
import type { Preview } from "./switch/preview.js";

/** The calls, requests and types that depend on partial messages. */
export async function partialJobs(
  sources: readonly SourceInProject[],
  switched: readonly OpenProject[],
): Promise<Job[]> {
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

/** The values that lack optional keys in the `switched` projects. */
export async function literalJobs(code: CodeBase, switched: readonly OpenProject[], preview: Preview): Promise<Job[]> {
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
