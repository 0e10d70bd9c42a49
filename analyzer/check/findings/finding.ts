/** Each rule with its description, which SARIF shows. */
export const RULES = {
  cast: "An assertion to a message, or to something that holds one, of a value that tsc would not assign to it. Also a generic call, type guard or overload that does the same.",
  any: "`any` or `never` used as a message, or spread into one. Also `delete` of a field, and a write through `any`.",
  suppressed: "`@ts-ignore`, `@ts-expect-error` or `@ts-nocheck` over a place that builds a message.",
  excess: "A key that the message lacks, where tsc is silent.",
  defaults: "A home-made default, which fills in fields that nobody wrote.",
  reserved: "A use of a key that the schema has reserved.",
  stream: "A call of a reply stream whose result is dropped, so that it never starts.",
  "loose-config": "A project without `strictNullChecks`.",
  allow: "A `strictproto-allow` comment that is unused, gives no reason or names no rule.",
} as const;

/** The name of a rule of `check`, as findings and `strictproto-allow` comments spell it. */
export type CheckRule = keyof typeof RULES;

/** A place where tsc would stay silent after a change to a schema. */
export interface Finding {
  /** The rule that found it. */
  readonly rule: CheckRule;
  /** The path, relative to the working folder, with forward slashes. */
  readonly file: string;
  /** The line, counted from 1. */
  readonly line: number;
  /** The column, counted from 1, in UTF-16 code units. */
  readonly column: number;
  /** The column after the code in question, or after its first line. */
  readonly endColumn: number;
  /** What is wrong, which fields it concerns, and how to mend it. */
  readonly message: string;
  /** The text of the whole line. */
  readonly code: string;
}

/** What a rule reports: a finding by its offsets in the file. */
export interface Violation {
  readonly rule: CheckRule;
  readonly start: number;
  readonly end: number;
  readonly message: string;
  /** It may only echo a compile error: the value has the error type, or cannot be assigned at all. */
  readonly mayRepeatTsc?: boolean | undefined;
  /** The offset of a `cast` or `any` violation that has the same cause, and is left out in favour of this one. */
  readonly supersedes?: number;
}
