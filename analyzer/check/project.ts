// Checks the files of one project.
import { displayPath } from "../../support/paths.js";
import { describeDiagnostic } from "../../support/typescript/configs.js";
import { unresolvedImports } from "../../support/typescript/unresolved-imports.js";
import type { OpenProject } from "../../support/typescript/workspace.js";
import { CompileErrors } from "./compile-errors.js";
import { checkFile, type ProjectContext } from "./file.js";
import type { Reach } from "./files/reach.js";
import type { Skim } from "./files/skim.js";
import type { Finding } from "./findings/finding.js";
import { analyzeTypes } from "./types/analysis.js";

export interface FileResult {
  readonly findings: readonly Finding[];
  /** The imports that do not resolve, each with its place. */
  readonly unresolved: readonly { readonly specifier: string; readonly place: string }[];
  readonly isUnreadable?: true;
}

const CLEAN: FileResult = { findings: [], unresolved: [] };

/** Serves one snapshot of the project: after an edit, its types are stale and another checker takes over. */
export class ProjectChecker {
  readonly #project: OpenProject;
  readonly #skim: (path: string) => Skim;
  readonly #context: ProjectContext;

  constructor(project: OpenProject, reach: Reach, skim: (path: string) => Skim, isTestFile: (path: string) => boolean) {
    this.#project = project;
    this.#skim = skim;
    const schemas = project.allFiles.filter((path) => skim(path).declaresMessage || skim(path).isGenerated);
    this.#context = {
      analysis: analyzeTypes(project.checker, reach),
      compileErrors: new CompileErrors(project.program),
      reservedKeys: new Set(project.allFiles.flatMap((path) => skim(path).reservedKeys)),
      hasStreams: [...reach.dependentsOf(schemas)].some((path) => skim(path).namesStream),
      isTestFile,
    };
  }

  /** False for a file that is known to be clean from its text and imports alone. */
  needsCheck(path: string): boolean {
    return this.#needsRules(path) || this.#context.analysis.reach.hasUnresolvedImport(path);
  }

  async check(path: string): Promise<FileResult> {
    const file = await this.#project.program.getSourceFile(path);
    if (!file) return { ...CLEAN, isUnreadable: true };
    const [findings, specifiers] = await Promise.all([
      this.#needsRules(path) ? checkFile(this.#context, file) : [],
      this.#context.analysis.reach.hasUnresolvedImport(path) ? unresolvedImports(this.#project, file) : [],
    ]);
    const unresolved = specifiers.map((specifier) => {
      const { line, character } = file.getLineAndCharacterOfPosition(specifier.getStart());
      return { specifier: specifier.text, place: `${displayPath(path)}:${line + 1}:${character + 1}` };
    });
    return { findings, unresolved };
  }

  /** The first syntax error of each file. Later ones are mostly caused by the first. */
  async syntaxErrors(): Promise<string[]> {
    const diagnostics = await this.#project.program.getSyntacticDiagnostics();
    return [...new Map(diagnostics.toReversed().map((error) => [error.fileName, error])).values()].map(
      describeDiagnostic,
    );
  }

  #needsRules(path: string): boolean {
    const { isGenerated, hasAllowComment } = this.#skim(path);
    return !isGenerated && (hasAllowComment || this.#context.analysis.reach.seesMessages(path));
  }
}
