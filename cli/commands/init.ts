import type { Command } from "commander";

export function addInit(program: Command): void {
  program
    .command("init")
    .description("write a config that suits the project in this folder")
    .addHelpText("after", "\nIt reads package.json and tsconfig.json, asks nothing, and overwrites nothing.")
    .action(async () => (await import("../init.js")).runInit());
}
