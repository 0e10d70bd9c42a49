// Checks settings against their schema, and turns zod's issues into messages that suggest a fix.
import { z } from "zod";
import { InputError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { ruleSchema, runSettingsSchema, type Settings, settingsSchema } from "./schema.js";

export function validateSettings(value: unknown, source: string): Settings {
  return parseSettings(settingsSchema, value, source);
}

/** `source` says where the value came from, such as the config's path. */
export function parseSettings<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;
  const problems = result.error.issues.flatMap((issue) => describe(schema, issue, []));
  throw new InputError(problems.map((problem) => `${source}: ${problem}`).join("\n"));
}

function describe(root: z.ZodType, issue: z.core.$ZodIssue, outer: PropertyKey[]): string[] {
  const path = [...outer, ...issue.path];
  const place = path.length === 0 ? "" : `${z.core.toDotPath(path)}: `;
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => {
        const known = keysAt(root, path);
        return `${place}unknown setting "${key}".${misplaced(key, known) ?? didYouMean(key, known)}`;
      });
    case "invalid_value": {
      const choices = issue.values.map((choice) => JSON.stringify(choice)).join(", ");
      const hint = typeof issue.input === "string" ? didYouMean(issue.input, issue.values.map(String)) : "";
      return [`${place}${display(issue.input)} is not one of ${choices}.${hint}`];
    }
    case "invalid_type":
      if (issue.input === undefined && path.length > 0) return [`${place}is missing.`];
      return [
        `${place}must be ${/^[aeiou]/.test(issue.expected) ? "an" : "a"} ${issue.expected}, not ${display(issue.input)}.`,
      ];
    case "invalid_union": {
      // For an object, the errors of the union's object branch are the useful ones.
      const last = issue.errors.at(-1) ?? [];
      const isOwnKind = !last.some((inner) => inner.code === "invalid_type" && inner.path.length === 0);
      const branch = typeof issue.input === "object" && isOwnKind ? last : (issue.errors[0] ?? []);
      return branch.flatMap((inner) => describe(root, inner, path));
    }
    case "too_small":
      return [`${place}must not be empty.`];
    default:
      return [`${place}${issue.message}.`];
  }
}

/** The hint for a real setting in the wrong place, such as `out` in a rule, or `match` at the top of the config. */
function misplaced(key: string, known: readonly string[]): string | undefined {
  if (!known.includes("required")) return undefined;
  if (key === "customize" || Object.hasOwn(runSettingsSchema.shape, key))
    return " It holds for the whole run: put it at the top of the config.";
  return Object.hasOwn(ruleSchema.shape, key) ? " It belongs in one of the `rules`." : undefined;
}

function display(value: unknown): string {
  if (Array.isArray(value)) return "an array";
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return "an object";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

function keysAt(schema: z.core.$ZodType | undefined, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodReadonly) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (!(schema instanceof z.ZodObject)) return [];
  return path.length === 0 ? Object.keys(schema.shape) : keysAt(schema.shape[String(path[0])], path.slice(1));
}
