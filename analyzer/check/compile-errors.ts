// Keeps `check` from repeating tsc. What does not compile gets a type that acts as `any`, though nobody wrote one.
import type { SourceFile } from "typescript/ast";
import type { Program } from "typescript/async";
import type { Violation } from "./findings/finding.js";
import { memo } from "./types/memo.js";

/** The codes of tsc's errors for a name, a member or an export that does not exist. */
const NOT_FOUND = new Set([2304, 2305, 2339, 2459, 2503, 2551, 2552, 2614, 2693, 2694, 2724]);

export class CompileErrors {
  readonly #program: Program;

  constructor(program: Program) {
    this.#program = program;
  }

  /** With no path, those of the whole project. That takes as long as tsc, so it is asked only when it matters. */
  readonly #errorsIn = memo((path: string | undefined) => this.#program.getSemanticDiagnostics(path));

  /**
   * The violations that come of an error that tsc reports. The compiler's error type is no proof of one: it is also
   * what an untyped package gives, or a line under `@ts-ignore`, and then tsc is silent.
   */
  async repeatedBy(file: SourceFile, violations: readonly Violation[]): Promise<Set<Violation>> {
    const doubtful = violations.filter(({ mayRepeatTsc }) => mayRepeatTsc);
    if (doubtful.length === 0) return new Set();
    const isReported =
      (await this.#errorsIn(file.fileName)).length > 0 ||
      (await this.#errorsIn(undefined)).some(({ code }) => NOT_FOUND.has(code));
    return new Set(isReported ? doubtful : []);
  }
}
