// The public types of `check`.
import type { Finding } from "./findings/finding.js";

/** The options of `check`. They are those of the command `strictproto check`. */
export interface CheckOptions {
  /** tsconfig files, or folders that hold one. By default the nearest `tsconfig.json`. References are followed. */
  readonly projects?: readonly string[] | undefined;
  /** The path of a file of known findings, which are not reported. */
  readonly baseline?: string | undefined;
  /** Writes all of today's findings to `baseline`, unless there are errors. */
  readonly updateBaseline?: boolean | undefined;
  /**
   * Globs for the test files, in which the rule `defaults` is not reported. They replace the usual ones: `*.test.*`,
   * `*.spec.*`, and the folders `test`, `tests`, `__tests__`, `__mocks__` and `fixtures`.
   */
  readonly tests?: readonly string[] | undefined;
}

/** What `check` found. */
export interface CheckResult {
  /** True if there is no finding and no error. */
  readonly ok: boolean;
  /** The findings that are neither allowed nor in the baseline, sorted by file and place. */
  readonly findings: readonly Finding[];
  /** Why findings may be missing: a syntax error, an import that does not resolve, a project with no message. */
  readonly errors: readonly string[];
  /** How many findings the baseline holds back. */
  readonly baselined: number;
  /** How many findings of the baseline no longer occur. */
  readonly mended: number;
  /**
   * The files that import generated code but were not examined, relative to the working folder: `.svelte`, `.vue` and
   * `.astro` files, and sources outside the projects. Absent if there are none. They do not change `ok`.
   */
  readonly unexamined?: readonly string[];
}
