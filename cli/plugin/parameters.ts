import { dirname } from "node:path";
import { loadConfig } from "../../generator/config/load.js";
import type { Config } from "../../generator/config/schema.js";
import { overlay, resolvePaths } from "../../generator/settings/paths.js";
import { lowerCamel } from "../../runtime/wire/lower-camel.js";
import { InputError } from "../../support/errors.js";
import { stripSettings } from "../flags.js";

/** protoc and buf do these jobs themselves. */
const NOT_FOR_PLUGINS = ["input", "include", "exclude", "protoc", "descriptorSetOut"];

/** Reads `key=value,key=value`. Keys are the simple settings, `strip` and `config`; the settings win over the config. */
export async function configFromParameter(parameter: string): Promise<{ config: Config; folder: string }> {
  const values = new Map<string, unknown>();
  const stripped: string[] = [];
  for (const item of parameter
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean)) {
    const [, name = "", value = "true"] = item.match(/^([^=]*)(?:=(.*))?$/s) ?? [];
    const key = lowerCamel(name.replaceAll("-", "_"));
    if (NOT_FOR_PLUGINS.includes(key)) throw new InputError(`the parameter "${name}" has no meaning for a plugin.`);
    if (key === "strip") stripped.push(value);
    // The comma in `strip=unknown-fields,cached-size` has cut the list in two.
    else if (stripped.length > 0 && /^(unknown-fields|cached-size)$/.test(item)) stripped.push(item);
    else values.set(key, value === "true" ? true : value === "false" ? false : value);
  }
  const loaded = values.has("config") ? await loadConfig(String(values.get("config"))) : undefined;
  values.delete("config");
  const simple =
    values.size === 0
      ? {}
      : (await import("../../generator/config/validate.js")).validateConfig(Object.fromEntries(values), "parameters");
  const config = overlay(loaded?.config ?? {}, resolvePaths({ ...simple, ...stripSettings(stripped) }, process.cwd()));
  return { config, folder: loaded ? dirname(loaded.path) : process.cwd() };
}
