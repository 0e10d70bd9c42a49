import { InputError } from "../../support/errors.js";
import { didYouMean, nearest } from "../../support/suggest.js";
import { parseSettings } from "../settings/validate.js";
import { type Config, configSchema, HOOKS } from "./schema.js";

const ELEMENTS_WITHOUT_HOOKS = ["field", "oneof", "enumValue", "extension", "method"];

/** `source` says where the value came from, such as the config's path. */
export function validateConfig(value: unknown, source: string): Config {
  const config = parseSettings(configSchema, value, source);
  const problems = [ruleProblems, runtimeProblems, externProblems, customizerProblems].flatMap((find) => find(config));
  if (problems.length > 0) throw new InputError(problems.map((problem) => `${source}: ${problem}`).join("\n"));
  return config;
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
      // A customizer may have other keys, unless one looks like a mistyped hook.
      const isTypo = hook !== undefined && typeof value === "function" && customizer[hook as "file"] === undefined;
      return isTypo ? [`${place}: unknown hook. Did you mean "${hook}"?`] : [];
    }),
  );
}
