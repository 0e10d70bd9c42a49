import { type Command, Option } from "commander";
import { collect } from "../flags.js";
import type { ImpactFlags } from "../impact/run.js";

export function addImpact(program: Command): void {
  program
    .command("impact")
    .description("list the changes of the schemas, whether they break data, and the code that they touch")
    .requiredOption("--against <ref|path>", "the old schemas: a git revision, a folder or a descriptor set")
    .option(
      "-p, --project <tsconfig>",
      "a project to search, with its references (default: the nearest tsconfig.json)",
      collect,
    )
    .option("--config <file>", "a config other than strictproto.config.ts")
    .addOption(
      new Option("--format <format>", "how to print the changes")
        .choices(["pretty", "json", "github", "markdown"])
        .default("pretty"),
    )
    .option("--allow-breaking", "exit with 0 even if a change breaks stored or sent data")
    .addHelpText(
      "after",
      `
Examples:
  strictproto impact --against main
  strictproto impact --against origin/main --format markdown > comment.md
  strictproto impact --against release.binpb -p services/api -p services/worker`,
    )
    .action(async (flags: ImpactFlags) => {
      process.exitCode = await (await import("../impact/run.js")).runImpact(flags);
    });
}
