import type { Command } from "commander";
import { collect } from "../flags.js";

export function addMigrate(program: Command): void {
  program
    .command("migrate")
    .description("rewrite ts-proto's create and fromPartial calls into full literals")
    .option("-p, --project <tsconfig>", "a tsconfig file or its folder; the nearest one by default", collect)
    .option("--write", "change the files, rather than show a diff")
    .addHelpText("after", "\nRun it while the generated files are still those of plain ts-proto.")
    .action(async ({ project = [], write = false }: { project?: string[]; write?: boolean }) => {
      process.exitCode = await (await import("../migrate.js")).runMigrate(project, write);
    });
}
