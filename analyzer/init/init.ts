// Works out the config that suits a project. It writes nothing.
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import type { API } from "typescript/async";
import { filesBelow } from "../../generator/load/find-schemas.js";
import { loadDescriptors } from "../../generator/load/load.js";
import { nearestPackage } from "../../generator/settings/nearest-package.js";
import { resolvePaths } from "../../generator/settings/paths.js";
import { InputError } from "../../support/errors.js";
import { withCompiler } from "../../support/typescript/compiler.js";
import type { Choice } from "./choice.js";
import { chooseImportExtension } from "./import-extension.js";
import { choosePlaces, plainPlaces } from "./places.js";
import { findProjectSchemas } from "./schemas.js";
import { dependenciesInReach, productionDependencies, type Tool, toolsAmong } from "./tools.js";
import { followsNode, hasStrictNullChecks, isBelowEs2020, readTsconfigs, type Tsconfig } from "./tsconfig.js";

/** A project that lists one of these runs TypeScript, even with no tsconfig. */
const TYPESCRIPT_PACKAGES = ["typescript", "tsx", "ts-node", "ts-jest", "@babel/preset-typescript"];

export interface Setup {
  readonly configName: string;
  readonly configReason: string;
  readonly configText: string;
  readonly choices: readonly Choice[];
  readonly warnings: readonly string[];
  readonly toolsToConfigure: readonly Tool[];
  readonly hasSchemas: boolean;
  readonly isTypeScript: boolean;
  /** Whether an install for production brings a package that the generated code can import. */
  readonly hasRuntime: boolean;
}

export function planSetup(folder: string): Promise<Setup> {
  return withCompiler((api) => decide(api, realpathSync(folder)));
}

async function decide(api: API, folder: string): Promise<Setup> {
  const manifest = nearestPackage(folder);
  const dependencies = dependenciesInReach(manifest);
  const configs = await readTsconfigs(api, folder);
  const [main] = configs;
  const isTypeScript = main ? !onlyChecksJavaScript(main) : runsTypeScript(folder, dependencies);

  const schemas = findProjectSchemas(
    folder,
    configs.flatMap(({ options }) => options.outDir ?? []),
  );
  const places = main ? await choosePlaces(api, folder, main, configs) : plainPlaces(folder, isTypeScript);
  const extension = isTypeScript ? chooseImportExtension(main, manifest.isModule, toolsAmong(dependencies)) : undefined;
  const choices: Choice[] = [
    ...schemas.choices,
    places.out,
    extension?.choice ?? javaScriptTarget(manifest.isModule),
    { setting: "bytes", value: "arrayBuffer", reason: "so that Blob, fetch and crypto.subtle take decoded bytes" },
  ];
  return {
    configName: places.configName,
    configReason: places.configReason,
    configText: printConfig(choices),
    choices,
    warnings: [
      ...(main ? optionWarnings(main, manifest.isModule) : []),
      ...places.warnings,
      ...(schemas.isEmpty ? [] : await compileWarnings(schemas.choices, folder)),
    ],
    toolsToConfigure: extension?.toolsToConfigure ?? [],
    hasSchemas: !schemas.isEmpty,
    isTypeScript,
    hasRuntime: productionDependencies(manifest.path).some((name) => /^strictproto(-runtime)?$/.test(name)),
  };
}

function runsTypeScript(folder: string, dependencies: ReadonlySet<string>): boolean {
  if (TYPESCRIPT_PACKAGES.some((name) => dependencies.has(name))) return true;
  return filesBelow(folder, (name) => /(?<!\.d)\.[cm]?tsx?$/.test(name)).length > 0;
}

/** Such a project runs its files as they are, so it could not load a `.ts` file. */
function onlyChecksJavaScript({ options, sources }: Tsconfig): boolean {
  const emitsCode = !options.noEmit && !options.emitDeclarationOnly;
  return !emitsCode && sources.length > 0 && sources.every((path) => /\.[cm]?jsx?$/.test(path));
}

function javaScriptTarget(isModule: boolean): Choice {
  const reason = `the project is JavaScript, and its package.json ${isModule ? "has" : "lacks"} "type": "module"`;
  return { setting: "target", value: isModule ? "esm" : "cjs", reason };
}

function optionWarnings(config: Tsconfig, isModule: boolean): string[] {
  const name = basename(config.path);
  const warnings: string[] = [];
  if (isBelowEs2020(config)) {
    warnings.push(
      `${name}: \`target\` is below ES2020, which 64-bit fields need for bigint. Raise it to "es2020" or later.`,
    );
  }
  if (!hasStrictNullChecks(config)) {
    warnings.push(
      `${name}: \`strictNullChecks\` is off, so tsc takes \`undefined\` for any field. Turn it on, or \`strict\`.`,
    );
  }
  if (!isModule && followsNode(config) && config.options.verbatimModuleSyntax) {
    warnings.push(
      `${name}: \`verbatimModuleSyntax\` rules out \`import\` in a CommonJS package. Remove it, or run \`npm pkg set type=module\` and then init again.`,
    );
  }
  return warnings;
}

/** The roots are a guess, so they are tried at once. */
async function compileWarnings(choices: readonly Choice[], folder: string): Promise<string[]> {
  try {
    await loadDescriptors(
      resolvePaths(Object.fromEntries(choices.map(({ setting, value }) => [setting, value])), folder),
    );
    return [];
  } catch (error) {
    if (error instanceof InputError) return [`the schemas do not compile yet:\n${error.message}`];
    throw error;
  }
}

function printConfig(choices: readonly Choice[]): string {
  const lines = choices.map(({ setting, value }) => `  ${setting}: ${printValue(value)},\n`);
  return `import { defineConfig } from "strictproto";\n\nexport default defineConfig({\n${lines.join("")}});\n`;
}

/** As the config has it. */
export function printValue(value: Choice["value"]): string {
  return typeof value === "string" ? JSON.stringify(value) : `[${value.map(printValue).join(", ")}]`;
}
