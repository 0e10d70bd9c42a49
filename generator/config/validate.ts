import { z } from "zod";
import { InputError } from "../../support/errors.js";
import { didYouMean, nearest } from "../../support/suggest.js";
import { type Config, configSchema, HOOKS, ruleSchema, type Settings, settingsSchema } from "../settings/schema.js";

const ELEMENTS_WITHOUT_HOOKS = ["field", "oneof", "enumValue", "extension", "method"];

/** `source` says where the value came from, such as the config's path. */
export function validateConfig(value: unknown, source: string): Config {
  const config = parse(configSchema, value, source);
  const problems = [ruleProblems, runtimeProblems, externProblems, customizerProblems].flatMap((find) => find(config));
  if (problems.length > 0) throw new InputError(problems.map((problem) => `${source}: ${problem}`).join("\n"));
  return config;
}

export function validateSettings(value: unknown, source: string): Settings {
  return parse(settingsSchema, value, source);
}

function parse<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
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
      // The branch of the value's own kind has the most to say.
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

/** Where a real key belongs, if it stands among per-path settings that it is not one of. */
function misplaced(key: string, known: readonly string[]): string | undefined {
  if (!known.includes("required")) return undefined;
  if (Object.hasOwn(configSchema.shape, key)) return " It holds for the whole run: put it at the top of the config.";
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

function ruleProblems({ rules = [] }: Config): string[] {
  return rules.flatMap((rule, index) =>
    rule.match === undefined && rule.type === undefined ? [`rules[${index}]: needs "match" or "type".`] : [],
  );
}

function runtimeProblems({ runtime = "inline" }: Config): string[] {
  const hint = runtime === "inline" || runtime.includes("/") ? "" : didYouMean(runtime, ["inline"]);
  return hint === "" ? [] : [`runtime: "${runtime}" would be imported as a package.${hint}`];
}

function externProblems({ extern = {} }: Config): string[] {
  return Object.keys(extern)
    .filter((name) => !name.startsWith("."))
    .map((name) => `extern: "${name}" must be a full name after a dot. Did you mean ".${name}"?`);
}

function customizerProblems({ customize = [] }: Config): string[] {
  return customize.flatMap((customizer, index) =>
    Object.entries(customizer).flatMap(([key, value]) => {
      const place = `customize[${index}].${key}`;
      if (typeof value === "function" && ELEMENTS_WITHOUT_HOOKS.includes(key)) {
        return [`${place}: there is no such hook. Reach each ${key} from the hook of what holds it.`];
      }
      const [hook] = nearest(key, HOOKS);
      if (key === hook)
        return value === undefined || typeof value === "function" ? [] : [`${place}: must be a function.`];
      // Other keys are the customizer's own business, unless one looks like a mistyped hook.
      const isSlip = hook !== undefined && typeof value === "function" && customizer[hook as "file"] === undefined;
      return isSlip ? [`${place}: unknown hook. Did you mean "${hook}"?`] : [];
    }),
  );
}
