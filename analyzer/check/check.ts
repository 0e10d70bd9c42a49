import { UsageError } from "../../support/errors.js";
import { compareText } from "../../support/paths.js";
import { applyBaseline, writeBaseline } from "./findings/baseline.js";
import type { Finding } from "./findings/finding.js";

export interface CheckOptions {
  /** tsconfig files, or folders that hold one. By default the nearest `tsconfig.json`. References are followed. */
  readonly projects?: readonly string[] | undefined;
  /** A file of known findings, which are not reported. */
  readonly baseline?: string | undefined;
  /** Writes all of today's findings to `baseline`, unless there are errors. */
  readonly updateBaseline?: boolean | undefined;
}

export interface CheckResult {
  /** There is no finding and no error. */
  readonly ok: boolean;
  /** By file and place. */
  readonly findings: readonly Finding[];
  /** Why findings may be missing: a syntax error, an import that does not resolve, a project with no message. */
  readonly errors: readonly string[];
  /** How many findings the baseline holds back. */
  readonly baselined: number;
  /** How many findings of the baseline no longer occur. */
  readonly mended: number;
}

/** Finds the ways around the types of messages that tsc allows. Rejects when a config or the baseline cannot be read. */
export async function check({ projects = [], baseline, updateBaseline }: CheckOptions = {}): Promise<CheckResult> {
  if (updateBaseline && baseline === undefined) throw new UsageError("--update-baseline needs --baseline FILE.");
  // Only now, so that a config which imports "strictproto" does not load the compiler.
  const { surveyProjects } = await import("./projects.js");
  const survey = await surveyProjects(projects);
  const errors = [...new Set(survey.errors)].sort(compareText);
  const all = survey.findings.sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule),
  );
  if (baseline !== undefined && updateBaseline && errors.length === 0) writeBaseline(baseline, all, survey.files);
  const isUnwritten = updateBaseline && errors.length > 0;
  const remaining =
    baseline === undefined || isUnwritten
      ? { findings: all, baselined: 0, mended: 0 }
      : applyBaseline(baseline, all, survey.files);
  return { ok: errors.length === 0 && remaining.findings.length === 0, errors, ...remaining };
}
