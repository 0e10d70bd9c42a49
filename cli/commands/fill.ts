import type { Command } from "commander";
import type { FillFlags } from "../fill.js";
import { collect } from "../flags.js";

export function addFill(program: Command): void {
  program
    .command("fill")
    .description("add the missing keys to the literals that build messages")
    .argument("[paths...]", "the files and folders to change")
    .option(
      "-p, --project <tsconfig>",
      "a project to read, with its references (default: the nearest tsconfig.json)",
      collect,
    )
    .option("--field <Message.field>", "add only this key", collect)
    .option("--value <expression>", "the code to write for it, in place of the zero value")
    .option("--write", "change the files, rather than show a diff")
    .addHelpText(
      "after",
      `
Examples:
  strictproto fill test
  strictproto fill test --write
  strictproto fill --field Money.currency --value '"EUR"' --write`,
    )
    .action(async (paths: string[], flags: FillFlags) => {
      process.exitCode = await (await import("../fill.js")).runFill(paths, flags);
    });
}
