import { dirname } from "node:path";
import { loadConfig } from "../../generator/config/load.js";
import type { Config } from "../../generator/config/schema.js";
import type { Project } from "../../generator/project/project.js";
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

export type { Project };

/** Reads the config, and lays the flags over it. */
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
  const sharesOut = (loaded?.config.out ?? config.out) === config.out;
  return {
    config,
    folder,
    input,
    include: listOf(config.include),
    exclude: listOf(config.exclude),
    out: config.out,
    configuredInput: named && (sharesOut ? listOf(loaded?.config.input) : []),
  };
}
