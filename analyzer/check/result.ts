// Puts a session's results together: findings in order, the errors, and the baseline.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { compareText, displayPath, isRelativeSpecifier } from "../../support/paths.js";
import { applyAllowComments } from "./findings/allow.js";
import { applyBaseline, writeBaseline } from "./findings/baseline.js";
import type { Finding } from "./findings/finding.js";
import { SourceText } from "./findings/source-text.js";
import type { CheckOptions, CheckResult } from "./options.js";
import { checkConfig } from "./rules/loose-config.js";
import type { Session } from "./session.js";

/** `unexamined` comes from `findUnexamined`. */
export function resultOf(
  session: Session,
  unexamined: readonly string[],
  { baseline, updateBaseline }: CheckOptions,
): CheckResult {
  const { plan, projects } = session.workspace;
  const files = projects.flatMap((project) => project.files);
  const configs = checkConfigs(session);
  const errors = [...new Set([...session.syntaxErrors, ...fileErrors(session, files), ...configs.errors])].sort(
    compareText,
  );
  const all = [...files.flatMap((path) => session.resultOf(path)?.findings ?? []), ...configs.findings].sort(
    (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column || compareText(a.rule, b.rule),
  );
  const checked = [...plan.configPaths, ...files];
  if (baseline !== undefined && updateBaseline && errors.length === 0) writeBaseline(baseline, all, checked);
  const remaining =
    baseline === undefined || (updateBaseline && errors.length > 0)
      ? { findings: all, baselined: 0, mended: 0 }
      : applyBaseline(baseline, all, checked);
  const ok = errors.length === 0 && remaining.findings.length === 0;
  return { ok, errors, ...remaining, ...(unexamined.length > 0 && { unexamined }) };
}

/** A module that cannot be found is told once, at the first place that imports it. */
function fileErrors(session: Session, files: readonly string[]): string[] {
  const errors = new Map<string, string>();
  for (const path of files) {
    const { isUnreadable, unresolved = [] } = session.resultOf(path) ?? {};
    if (isUnreadable) errors.set(path, `${displayPath(path)} is listed in a tsconfig, but cannot be read.`);
    for (const { specifier, place } of unresolved) {
      const key = `import ${isRelativeSpecifier(specifier) ? posix.join(posix.dirname(path), specifier) : specifier}`;
      const text = `${place}: "${specifier}" cannot be found, so messages from it would go unseen. Install, generate or build it first.`;
      if (!errors.has(key)) errors.set(key, text);
    }
  }
  return [...errors.values()];
}

function checkConfigs(session: Session): { findings: Finding[]; errors: string[] } {
  const { plan, projects } = session.workspace;
  const withMessages = projects.filter(({ allFiles }) => allFiles.some((path) => session.skim(path).declaresMessage));
  const findings = withMessages.flatMap(({ configPath, options }) => {
    const source = new SourceText(configPath, readFileSync(configPath, "utf8").replace(/^\uFEFF/, ""));
    return applyAllowComments(checkConfig(options, source.text), source).map((violation) => source.locate(violation));
  });
  const errors = [...plan.named]
    .filter(([, reached]) => !withMessages.some(({ configPath }) => reached.has(configPath)))
    .map(
      ([path]) =>
        `${displayPath(path)} sees no message at all, so there is nothing to check. Run \`strictproto generate\` first, or name another project with -p.`,
    );
  return { findings, errors };
}
