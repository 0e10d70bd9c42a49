// Opens the projects and runs the rules on all their files.
import { readFileSync } from "node:fs";
import type { Project } from "typescript/async";
import { displayPath } from "../../support/paths.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { withWorkspace } from "../../support/typescript/workspace.js";
import { checkFile } from "./file.js";
import { reachOf } from "./files/reach.js";
import { type Skim, skim } from "./files/skim.js";
import { applyAllowComments } from "./findings/allow.js";
import type { Finding } from "./findings/finding.js";
import { SourceText } from "./findings/source-text.js";
import { Imports } from "./imports.js";
import { checkConfig } from "./rules/loose-config.js";
import { analyzeTypes } from "./types/analysis.js";
import { memo } from "./types/memo.js";

/** The files of a chunk share their round trips. With several under way, the compiler and the rules work at once. */
const CHUNK_SIZE = 40;
const CHUNKS_AT_ONCE = 4;

export interface Survey {
  readonly findings: Finding[];
  readonly errors: string[];
  /** Absolute: the code that was checked, and the configs. */
  readonly files: string[];
}

export function surveyProjects(paths: readonly string[]): Promise<Survey> {
  return withWorkspace(paths, async ({ plan, projects }) => {
    const survey: Survey = {
      findings: [],
      errors: [],
      files: [...plan.configPaths, ...projects.flatMap(({ files }) => files)],
    };
    const skimOf = memo(skim);
    const tasks = projects.map(({ project, files, allFiles }) => tasksOf(project, files, allFiles, skimOf, survey));
    await runAll((await Promise.all(tasks)).flat());

    const withMessages = projects.filter(({ allFiles }) => allFiles.some((path) => skimOf(path).declaresMessage));
    for (const { configPath: path, project } of withMessages) {
      const source = new SourceText(path, readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
      const violations = applyAllowComments(checkConfig(project.program.getCompilerOptions(), source.text), source);
      survey.findings.push(...violations.map((violation) => source.locate(violation)));
    }
    for (const [path, reached] of plan.named) {
      if (withMessages.some((project) => reached.has(project.configPath))) continue;
      survey.errors.push(
        `${displayPath(path)} sees no message at all, so there is nothing to check. Run \`strictproto generate\` first, or name another project with -p.`,
      );
    }
    return survey;
  });
}

async function tasksOf(
  project: Project,
  own: readonly string[],
  all: readonly string[],
  skimOf: (path: string) => Skim,
  survey: Survey,
): Promise<(() => Promise<unknown>)[]> {
  const { program, checker } = project;
  const reach = await reachOf(project, all, skimOf);
  const analysis = analyzeTypes(checker, reach);
  const imports = new Imports(program, analysis.types);
  const needsRules = (path: string): boolean =>
    !skimOf(path).isGenerated && (reach.seesMessages(path) || skimOf(path).hasAllowComment);
  const check = async (path: string): Promise<void> => {
    const file = await program.getSourceFile(path);
    if (!file) return void survey.errors.push(`${displayPath(path)} is listed in a tsconfig, but cannot be read.`);
    const [findings, errors] = await Promise.all([
      needsRules(path) ? checkFile(analysis, file) : [],
      reach.hasUnresolvedImport(path) ? imports.errorsIn(file) : [],
    ]);
    for (const finding of findings) survey.findings.push(finding);
    survey.errors.push(...errors);
  };
  const checkSyntax = async (): Promise<void> => {
    const firsts = new Map(
      (await program.getSyntacticDiagnostics()).toReversed().map((error) => [error.fileName, error]),
    );
    survey.errors.push(...[...firsts.values()].map(describeDiagnostic));
  };
  const wanted = own.filter((path) => needsRules(path) || reach.hasUnresolvedImport(path));
  const chunks = Array.from({ length: Math.ceil(wanted.length / CHUNK_SIZE) }, (_, index) =>
    wanted.slice(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE),
  );
  return [...chunks.map((chunk) => () => Promise.all(chunk.map(check))), checkSyntax];
}

async function runAll(tasks: readonly (() => Promise<unknown>)[]): Promise<void> {
  const queue = tasks.values();
  const work = async (): Promise<void> => {
    for (const task of queue) await task();
  };
  await Promise.all(Array.from({ length: CHUNKS_AT_ONCE }, work));
}
