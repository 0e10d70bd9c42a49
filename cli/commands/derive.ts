import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Config } from "../../generator/config/schema.js";

interface Flags extends Pick<Config, "importExtension"> {
  readonly package: string;
  readonly out: string;
  readonly check?: true;
}

export function addDerive(program: Command): void {
  program
    .command("derive")
    .description("write a .proto and a codec for TypeScript types that are marked @proto")
    .argument("<files...>", "TypeScript files")
    .requiredOption("--package <name>", "the proto package, such as acme.people.v1", packageName)
    .requiredOption("-o, --out <dir>", "the folder for the .proto and .pb.ts files")
    .addOption(new Option("--import-extension <ext>", "how relative imports end").choices([".js", ".ts", ""]))
    .option("--check", "write nothing, and exit with 1 if the output is stale")
    .addHelpText("after", "\nExample:\n  strictproto derive src/people.ts --package acme.people.v1 --out src/gen")
    .action(async (files: string[], { package: packageName, out, importExtension, check }: Flags) => {
      const [{ derive }, { applyOutput }] = await Promise.all([
        import("../../analyzer/derive/derive.js"),
        import("../apply-output.js"),
      ]);
      const sources = files.map((file) => resolve(file));
      const outcome = await derive({ sources, packageName, out: resolve(out), importExtension });
      process.exitCode = applyOutput("derive", outcome, check ? "check" : "write");
    });
}

function packageName(name: string): string {
  if (/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(name)) return name;
  throw new InvalidArgumentError("A package is words of letters, digits and _, with dots between them.");
}
