export const RULES = {
  cast: "An assertion to a message, or to something that holds one, of a value that tsc would not assign to it.",
  any: "`any` or `never` used as a message, or spread into one.",
  suppressed: "`@ts-ignore`, `@ts-expect-error` or `@ts-nocheck` over a place that builds a message.",
  excess: "A key that the message lacks, where tsc is silent.",
  defaults: "A home-made default, which fills in fields that nobody wrote.",
  "loose-config": "A project without `strictNullChecks`.",
  allow: "A `strictproto-allow` comment that is unused, gives no reason or names no rule.",
} as const;

export type CheckRule = keyof typeof RULES;

export interface Finding {
  readonly rule: CheckRule;
  /** Relative to the working folder, with forward slashes. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units. */
  readonly column: number;
  /** The column after the code in question, or after its first line. */
  readonly endColumn: number;
  /** What is wrong, which fields it concerns, and how to mend it. */
  readonly message: string;
  /** The whole line. */
  readonly code: string;
}

/** What a rule reports: a finding by its offsets in the file. */
export interface Violation {
  readonly rule: CheckRule;
  readonly start: number;
  readonly end: number;
  readonly message: string;
}
