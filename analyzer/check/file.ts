// Runs the rules on one file, and decides which of their violations are findings.
import type { SourceFile } from "typescript/ast";
import type { CompileErrors } from "./compile-errors.js";
import { applyAllowComments, hasAllowComment, isAllowedAbove } from "./findings/allow.js";
import type { CheckRule, Finding, Violation } from "./findings/finding.js";
import { SourceText } from "./findings/source-text.js";
import { isUncheckedGeneric } from "./rules/cast-generic.js";
import { runRules } from "./rules/index.js";
import { statementOf } from "./syntax/expressions.js";
import { type Sites, sitesOf } from "./syntax/sites.js";
import type { TypeAnalysis } from "./types/analysis.js";

/** What the files of a project share. */
export interface ProjectContext {
  readonly analysis: TypeAnalysis;
  readonly compileErrors: CompileErrors;
  readonly reservedKeys: ReadonlySet<string>;
  readonly hasStreams: boolean;
  readonly isTestFile: (path: string) => boolean;
}

export async function checkFile(project: ProjectContext, file: SourceFile): Promise<Finding[]> {
  const { analysis, compileErrors, reservedKeys, hasStreams, isTestFile } = project;
  const source = new SourceText(file.fileName, file.text);
  const sites = sitesOf(file);
  const all = distinct(await runRules({ analysis, file, source, sites, reservedKeys, hasStreams }));
  if (all.length === 0 && !hasAllowComment(file.text)) return [];

  const repeats = await compileErrors.repeatedBy(file, all);
  const ignoredRules: CheckRule[] = isTestFile(file.fileName) ? ["defaults"] : [];
  const allowedFunctions = await allowedFunctionsIn(analysis, sites);
  return applyAllowComments(all, source, { file, ignoredRules, allowedFunctions })
    .filter((violation) => !ignoredRules.includes(violation.rule) && !repeats.has(violation))
    .map((violation) => source.locate(violation));
}

/** One violation for each rule and place, without those that another violation `supersedes`. */
function distinct(violations: readonly Violation[]): Violation[] {
  const superseded = new Set(violations.map(({ supersedes }) => supersedes));
  const kept = violations.filter(({ rule, start }) => !((rule === "any" || rule === "cast") && superseded.has(start)));
  return [...new Map(kept.map((violation) => [`${violation.rule} ${violation.start}`, violation])).values()];
}

/** Start offsets of unchecked generic functions marked `strictproto-allow cast`. The comment covers their calls. */
async function allowedFunctionsIn(analysis: TypeAnalysis, { genericFunctions }: Sites): Promise<number[]> {
  const allowed = genericFunctions.filter((declaration) => isAllowedAbove(statementOf(declaration), "cast"));
  const isUnchecked = await Promise.all(allowed.map((declaration) => isUncheckedGeneric(analysis, declaration)));
  return allowed.filter((_, index) => isUnchecked[index]).map((declaration) => statementOf(declaration).getStart());
}
