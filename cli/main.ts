#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addCheck } from "./commands/check.js";
import { addDerive } from "./commands/derive.js";
import { addFill } from "./commands/fill.js";
import { addGenerate } from "./commands/generate.js";
import { addImpact } from "./commands/impact.js";
import { addInit } from "./commands/init.js";
import { addDecode, addEncode } from "./commands/inspect.js";
import { addMigrate } from "./commands/migrate.js";
import { refuseFlagsAsValues } from "./flags.js";
import { endQuietlyWhenReaderLeaves, report } from "./report.js";

const { version, description } = createRequire(import.meta.url)("strictproto/package.json");

const program = new Command("strictproto")
  .description(description)
  .version(version)
  .showHelpAfterError("Add --help to see the usage.")
  .hook("preAction", (_, command) => refuseFlagsAsValues(command))
  .exitOverride();

// Each of these only declares flags. What a command needs is imported when it runs.
addInit(program);
addGenerate(program);
addDerive(program);
addCheck(program);
addImpact(program);
addFill(program);
addMigrate(program);
addDecode(program);
addEncode(program);

endQuietlyWhenReaderLeaves();
try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own errors.
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : report(error);
}
