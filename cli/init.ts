import { resolve } from "node:path";
import { planSetup, printValue, type Setup } from "../analyzer/init/init.js";
import { findConfig } from "../generator/config/load.js";
import { InputError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { writeFiles } from "../support/write-files.js";
import { warn } from "./report.js";

export async function runInit(): Promise<void> {
  const existing = findConfig(undefined);
  if (existing !== undefined) {
    throw new InputError(
      `${displayPath(existing)} already exists, and init overwrites nothing. To start over, delete it.`,
    );
  }
  const setup = await planSetup(process.cwd());
  writeFiles([{ path: resolve(setup.configName), content: setup.configText }]);
  process.stdout.write(`Wrote ${setup.configName} (${setup.configReason}):\n\n${describeChoices(setup)}\n`);
  warn(setup.warnings);
  const steps = nextSteps(setup).map((step, index) => `  ${index + 1}. ${step}\n`);
  process.stdout.write(`Next:\n${steps.join("")}`);
}

function describeChoices({ choices }: Setup): string {
  const rows = choices.map(({ setting, value, reason }) => ({ text: `${setting}: ${printValue(value)}`, reason }));
  const width = Math.min(36, Math.max(...rows.map(({ text }) => text.length)));
  return rows.map(({ text, reason }) => `  ${text.padEnd(width)}  ${reason}\n`).join("");
}

function nextSteps({ choices, hasRuntime, hasSchemas, isTypeScript, toolsToConfigure }: Setup): string[] {
  const input = choices.find(({ setting }) => setting === "input")?.value;
  return [
    ...(hasRuntime ? [] : ["npm install strictproto-runtime    # what the generated code imports"]),
    ...toolsToConfigure.map(
      ({ name, remedy }) => `Add this to the config of ${name}, if it is not there:\n       ${remedy}`,
    ),
    ...(hasSchemas ? [] : [`Write a .proto file${input === "proto" ? " in proto/" : ""}.`]),
    "npx strictproto generate",
    `In CI: npx strictproto generate --check${isTypeScript ? " && npx strictproto check" : ""}`,
  ];
}
