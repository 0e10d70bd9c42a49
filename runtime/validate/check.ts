// What zod hands to a check and expects back, typed here so that the runtime needs no zod.

/** The value being checked, and the issues found so far. */
export interface Payload<T> {
  value: T;
  readonly issues: unknown[];
}

/** An argument for a schema's `.check()`. It adds issues, and may replace the value. */
export type Check<T> = (payload: Payload<T>) => void;

/** With one of zod's own codes and no `message`, the wording comes from zod's locale and error maps. */
export interface Issue {
  readonly code: string;
  readonly path?: readonly PropertyKey[];
  readonly [detail: string]: unknown;
}

/** A zod schema, as far as the runtime uses it. */
export interface Schema {
  readonly _zod: { run(payload: never, context: never): unknown };
}

/** The rules about the zero value of a field without presence, or of an element. */
export interface ZeroRules {
  readonly required?: boolean;
  readonly ignoreZero?: boolean;
}

/** The rules that list allowed or forbidden values. */
export interface SetRules<T> {
  readonly const?: T;
  readonly in?: readonly T[];
  readonly notIn?: readonly T[];
}

/** Checks run synchronously, so one flag serves for a whole parse. */
let abortsEarly = false;

/** Runs a parse in which every issue is final. Given the option `abortEarly`, zod then stops at the first one. */
export function untilFirstIssue<T>(parse: () => T): T {
  const before = abortsEarly;
  abortsEarly = true;
  try {
    return parse();
  } finally {
    abortsEarly = before;
  }
}

/** Whether a loop over the parts of the value can stop. */
export function isAborted(payload: Payload<unknown>): boolean {
  return abortsEarly && payload.issues.length > 0;
}

/** Adds the issue that the value is not of the field's type, after which no later check runs. */
export function reject(payload: Payload<unknown>, issue: Issue | string): void {
  const details = typeof issue === "string" ? { code: "custom", message: issue } : issue;
  payload.issues.push({ input: payload.value, ...details });
}

export function rejectType(payload: Payload<unknown>, expected: string): void {
  reject(payload, { code: "invalid_type", expected });
}

/** Adds the issue that the value breaks a rule. The other rules are still checked. */
export function report(payload: Payload<unknown>, issue: Issue | string): void {
  reject(payload, {
    ...(typeof issue === "string" ? { code: "custom", message: issue } : issue),
    continue: !abortsEarly,
  });
}

/** Reports a required value that is zero. Returns whether the other rules apply. */
export function rulesApply(payload: Payload<unknown>, rules: ZeroRules, isZero: boolean): boolean {
  if (isZero && rules.required) report(payload, "Required: the zero value counts as missing");
  return !(isZero && (rules.required || rules.ignoreZero));
}

export function reportSets<T>(
  payload: Payload<unknown>,
  rules: SetRules<T>,
  isValue: (candidate: T) => boolean,
  show: (candidate: T) => unknown = (candidate) => candidate,
): void {
  if (rules.const !== undefined && !isValue(rules.const)) {
    report(payload, { code: "invalid_value", values: [show(rules.const)] });
  }
  if (rules.in && !rules.in.some(isValue)) report(payload, { code: "invalid_value", values: rules.in.map(show) });
  if (rules.notIn?.some(isValue)) report(payload, `Invalid input: must not be ${rules.notIn.map(show).join(" or ")}`);
}

export function reportSize(
  payload: Payload<unknown>,
  origin: "string" | "bytes" | "array" | "map",
  size: number,
  minimum = 0,
  maximum: number = Number.POSITIVE_INFINITY,
): void {
  // Zod has no words for a length in bytes.
  const wording = (text: string): object => (origin === "bytes" ? { message: `${text} bytes` } : {});
  if (size < minimum) {
    report(payload, {
      code: "too_small",
      origin,
      minimum,
      inclusive: true,
      ...wording(`Too small: expected >=${minimum}`),
    });
  }
  if (size > maximum) {
    report(payload, {
      code: "too_big",
      origin,
      maximum,
      inclusive: true,
      ...wording(`Too big: expected <=${maximum}`),
    });
  }
}

/** Checks a part of a value, and returns what the check made of it. `relocate` gives the path of each issue. */
export function checkWithin<T>(
  payload: Payload<unknown>,
  value: unknown,
  check: Check<unknown>,
  relocate: (path: readonly PropertyKey[]) => readonly PropertyKey[],
): T {
  const part = { value, issues: [] as Issue[] };
  check(part);
  for (const issue of part.issues) payload.issues.push({ ...issue, path: relocate(issue.path ?? []) });
  return part.value as T;
}

/**
 * Runs a schema as a check. Unlike `safeParse`, it leaves the issues unworded, so the outer error map still applies.
 */
export function asCheck(schema: Schema | Check<never>): Check<unknown> {
  if (typeof schema === "function") return schema as Check<unknown>;
  return (payload) => {
    const result = schema._zod.run(
      { value: payload.value, issues: [] } as never,
      { async: false, abortEarly: abortsEarly } as never,
    );
    const { value, issues } = result as Payload<unknown>;
    payload.value = value;
    for (const issue of issues) payload.issues.push(issue);
  };
}
