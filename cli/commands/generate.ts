import { type Command, Option } from "commander";
import { collect, collectRoot } from "../flags.js";
import type { GenerateFlags } from "../generate/project.js";

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("generate TypeScript from schemas")
    .argument("[inputs...]", "folders, .proto files and descriptor sets")
    .option("-I, --include <root>", "another import root", collectRoot)
    .option("-o, --out <dir>", "the folder for the generated code")
    .option("--exclude <glob>", "leave these .proto files out of an input folder", collect)
    .addOption(
      new Option("--target <kind>", "TypeScript, or JavaScript with declarations").choices(["ts", "esm", "cjs"]),
    )
    .addOption(new Option("--import-extension <ext>", "how relative imports end").choices([".js", ".ts", ""]))
    .option("--strip <what>", "leave out unknown-fields, cached-size, or both with a comma", collect)
    .option("--zod", "write a zod schema for each message and enum")
    .option("--config <file>", "a config other than strictproto.config.ts; flags win over it")
    .option("--check", "write nothing, and exit with 1 if the output is stale")
    .addOption(new Option("--watch", "generate again whenever a schema or the config changes").conflicts("check"))
    .addHelpText(
      "after",
      `
Examples:
  strictproto generate proto --out src/gen
  strictproto generate proto -I vendor --out src/gen --strip unknown-fields,cached-size
  strictproto generate --check    # in CI, with strictproto.config.ts`,
    )
    .action(async (inputs: string[], flags: GenerateFlags & { check?: true; watch?: true }) => {
      if (flags.watch) return (await import("../generate/watch.js")).watch(inputs, flags);
      const { loadProject } = await import("../generate/project.js");
      const { runGenerate } = await import("../generate/run.js");
      process.exitCode = await runGenerate(await loadProject(inputs, flags), flags.check ? "check" : "write");
    });
}
