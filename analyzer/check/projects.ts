// Opens the projects and runs the rules on all their files.
import { readFileSync } from "node:fs";
import { API, type Project } from "typescript/async";
import { API as SyncAPI } from "typescript/sync";
import { displayPath } from "../../support/paths.js";
import { cannotLoad, describeDiagnostic } from "../../support/typescript/configs.js";
import { type Plan, planProjects, shareFiles } from "../../support/typescript/plan.js";
import { applyAllowances } from "./findings/allow.js";
import { checkFile } from "./file.js";
import type { Finding } from "./findings/finding.js";
import { Imports } from "./imports.js";
import { reachOf } from "./files/reach.js";
import { checkConfig } from "./rules/loose-config.js";
import { type Skim, skim } from "./files/skim.js";
import { SourceText } from "./findings/source-text.js";
import { knowledgeOf } from "./types/analysis.js";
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

export async function surveyProjects(paths: readonly string[]): Promise<Survey> {
  const plan = planOf(paths);
  const api = new API({ cwd: process.cwd() });
  try {
    const snapshot = await api.createSnapshot(plan.snapshot);
    const projects = await Promise.all(
      plan.configPaths.map(async (path) => {
        const project = snapshot.getConfiguredProject(path) ?? cannotLoad(path);
        return {
          path,
          project,
          listed: project.program.getRootFileNames(),
          all: await project.program.getSourceFileNames(),
        };
      }),
    );
    const shares = shareFiles(projects);
    const survey: Survey = { findings: [], errors: [], files: [...plan.configPaths, ...shares.flat()] };
    const skimOf = memo(skim);
    const tasks = projects.map(({ project, all }, index) => tasksOf(project, shares[index] ?? [], all, skimOf, survey));
    await runAll((await Promise.all(tasks)).flat());

    const withMessages = projects.filter(({ all }) => all.some((path) => skimOf(path).declaresMessage));
    for (const { path, project } of withMessages) {
      const source = new SourceText(path, readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
      const flaws = applyAllowances(checkConfig(project.program.getCompilerOptions(), source.text), source);
      survey.findings.push(...flaws.map((flaw) => source.locate(flaw)));
    }
    for (const [path, reached] of plan.named) {
      if (withMessages.some((project) => reached.has(project.path))) continue;
      survey.errors.push(
        `${displayPath(path)} sees no message at all, so there is nothing to check. Run \`strictproto generate\` first, or name another project with -p.`,
      );
    }
    return survey;
  } finally {
    await api.close();
  }
}

function planOf(paths: readonly string[]): Plan {
  const api = new SyncAPI({ cwd: process.cwd() });
  try {
    return planProjects(api, paths);
  } finally {
    api.close();
  }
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
  const known = knowledgeOf(checker, reach);
  const imports = new Imports(program, known.types);
  const isRuled = (path: string): boolean =>
    !skimOf(path).isGenerated && (reach.seesMessages(path) || skimOf(path).hasAllowance);
  const check = async (path: string): Promise<void> => {
    const file = await program.getSourceFile(path);
    if (!file) return void survey.errors.push(`${displayPath(path)} is listed in a tsconfig, but cannot be read.`);
    const [findings, errors] = await Promise.all([
      isRuled(path) ? checkFile(known, file) : [],
      reach.hasLooseEnd(path) ? imports.errorsIn(file) : [],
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
  const wanted = own.filter((path) => isRuled(path) || reach.hasLooseEnd(path));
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
