import { findImpact } from "../../analyzer/impact/impact.js";
import { loadConfig } from "../../generator/config/load.js";
import { listOf } from "../../generator/settings/paths.js";
import { UsageError } from "../../support/errors.js";
import { displayPath } from "../../support/paths.js";
import { warn } from "../report.js";
import { github, json, pretty } from "./formats.js";
import { markdown } from "./markdown.js";
import { summaryOf } from "./wording.js";

const FORMATS = { pretty, json, github, markdown };

export interface ImpactFlags {
  readonly against: string;
  readonly project?: string[];
  readonly config?: string;
  readonly format: keyof typeof FORMATS;
  readonly allowBreaking?: true;
}

/** Returns the exit code. */
export async function runImpact(flags: ImpactFlags): Promise<number> {
  const { against, project: projects = [], format, allowBreaking = false } = flags;
  if (against === "") throw new UsageError("--against needs a git revision, a folder or a descriptor set.");
  const loaded = await loadConfig(flags.config);
  if (!loaded) {
    throw new UsageError(
      "impact finds the schemas through strictproto.config.ts, and this folder has none. Name one with --config, or write one with `strictproto init`.",
    );
  }
  const { config, path } = loaded;
  const { out } = config;
  if (!out || listOf(config.input).length === 0)
    throw new UsageError(`${displayPath(path)}: set \`input\` and \`out\`.`);

  const impact = await findImpact({ against, config, configPath: path, out, projects });
  const report = { ...impact, against, allowBreaking };
  warn(impact.warnings);
  process.stdout.write(FORMATS[format](report));
  if (format === "json" || format === "github") process.stderr.write(`${summaryOf(report)}\n`);
  return !allowBreaking && impact.entries.some(({ breaksWire }) => breaksWire) ? 1 : 0;
}
