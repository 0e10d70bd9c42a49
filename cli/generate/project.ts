import { dirname } from "node:path";
import { loadConfig } from "../../generator/config/load.js";
import type { Config } from "../../generator/config/schema.js";
import { listOf, overlay, resolvePaths } from "../../generator/settings/paths.js";
import { UsageError } from "../../support/errors.js";
import { stripSettings } from "../flags.js";

export interface GenerateFlags extends Pick<Config, "target" | "importExtension"> {
  readonly exclude?: string[];
  readonly include?: string[];
  readonly out?: string;
  readonly strip?: string[];
  readonly zod?: true;
  readonly config?: string;
}

/** The config and the flags together. Paths are absolute. */
export interface Project {
  readonly config: Config;
  readonly folder: string;
  readonly input: readonly string[];
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly out: string;
}

export async function loadProject(inputs: readonly string[], flags: GenerateFlags): Promise<Project> {
  const { include, exclude, out, target, importExtension, strip = [], zod } = flags;
  const named = inputs.length > 0 ? inputs : undefined;
  const fromFlags = { input: named, include, exclude, out, target, importExtension, zod, ...stripSettings(strip) };
  const loaded = await loadConfig(flags.config);
  const config = overlay(loaded?.config ?? {}, resolvePaths(fromFlags, process.cwd()));
  const input = listOf(config.input);
  const example = "`strictproto generate proto --out src/gen`";
  if (input.length === 0)
    throw new UsageError(`no input. Name one, as in ${example}, or set \`input\` in strictproto.config.ts.`);
  if (!config.out)
    throw new UsageError(`no output folder. Pass --out, as in ${example}, or set \`out\` in strictproto.config.ts.`);
  const folder = loaded ? dirname(loaded.path) : process.cwd();
  return {
    config,
    folder,
    input,
    include: listOf(config.include),
    exclude: listOf(config.exclude),
    out: config.out,
  };
}
