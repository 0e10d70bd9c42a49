// The `loose-config` rule.
import type { CompilerOptions } from "typescript/async";
import type { Violation } from "../findings/finding.js";

/** `text` is that of the config, whose `options` already have the defaults of the project's own compiler. */
export function checkConfig(options: CompilerOptions, text: string): Violation[] {
  if (options.strictNullChecks ?? options.strict ?? true) return [];
  const culprit = ["strictNullChecks", "strict", "compilerOptions"]
    .map((key) => new RegExp(`(?<!//.*)"${key}"`).exec(text))
    .find((match) => match !== null);
  const start = culprit?.index ?? 0;
  const message =
    'Without strictNullChecks, `undefined` and `null` pass for every field and every message, required ones too. Set "strict" or "strictNullChecks" to true.';
  return [{ rule: "loose-config", start, end: start + (culprit?.[0].length ?? 1), message }];
}
