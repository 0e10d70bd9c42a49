// Where the generated code and the config go, so that the project's build sees the first and is not moved by the second.
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import type { API } from "typescript/async";
import { filesBelow } from "../../generator/load/find-schemas.js";
import { isInside, toPosix } from "../../support/paths.js";
import type { Choice } from "./choice.js";
import { probeIncludes, sourceRoot, type Tsconfig } from "./tsconfig.js";

const OUT_NAMES = ["gen", "generated", "proto-gen"];
/** tsc's wildcards pass over a name that starts with a dot, so the last one is in no project. */
const CONFIG_NAMES = ["strictproto.config.ts", "strictproto.config.mjs", ".strictproto.config.mjs"] as const;

export interface Places {
  readonly out: Choice;
  readonly configName: string;
  readonly configReason: string;
  readonly warnings: readonly string[];
}

/** For a project with no tsconfig. */
export function plainPlaces(folder: string, isTypeScript: boolean): Places {
  const parent = existsSync(join(folder, "src")) ? join(folder, "src") : folder;
  return {
    out: { setting: "out", value: toPosix(relative(folder, freeFolderIn(parent))), reason: "beside your code" },
    // A tsconfig that is added later would list a .ts file here.
    configName: CONFIG_NAMES[1],
    configReason: isTypeScript ? "a tsconfig that you add later will not list it" : "the project is JavaScript",
    warnings: [],
  };
}

/** `main` is the config that holds the project's code, and `configs` are all that build from this folder. */
export async function choosePlaces(
  api: API,
  folder: string,
  main: Tsconfig,
  configs: readonly Tsconfig[],
): Promise<Places> {
  const outs = parentsForOut(folder, main).map(freeFolderIn);
  const probeIn = (out: string): string => join(out, "shop", "order.pb.ts");
  const configPaths = CONFIG_NAMES.map((name) => join(folder, name));
  const isListed = await probeIncludes(api, configs, [...outs.map(probeIn), ...configPaths]);

  const included = outs.find((candidate) => isListed(main, probeIn(candidate)));
  const out = toPosix(relative(folder, included ?? outs[0] ?? freeFolderIn(folder)));
  const name = basename(main.path);
  const listers = (file: string): Tsconfig[] => configs.filter((config) => isListed(config, join(folder, file)));
  const [typeScript, javaScript, hidden] = CONFIG_NAMES;
  const [configName, configReason] =
    listers(typeScript).length === 0
      ? [typeScript, "no tsconfig lists it"]
      : listers(javaScript).every(({ options }) => options.noEmit)
        ? [javaScript, "tsc would compile a .ts file here, which can move your rootDir"]
        : [hidden, "under allowJs, tsc would compile a file of any other name, which can move your rootDir"];
  return {
    out: { setting: "out", value: out, reason: included === undefined ? "beside your code" : `${name} includes it` },
    configName,
    configReason,
    warnings:
      included === undefined
        ? [
            `${name} includes no folder for new files, so tsc sees only the generated files that you import. Add "${out}" to its \`include\`.`,
          ]
        : [],
  };
}

/** From the best to the last resort. Where tsc emits, all lie in the source root, which must not move. */
function parentsForOut(folder: string, config: Tsconfig): string[] {
  const root = sourceRoot(config);
  const src = join(folder, "src");
  const wayDown = (path: string): string[] => (path === folder ? [] : [...wayDown(dirname(path)), path]);
  const sourceFolders = [...new Set(config.sources.map((path) => dirname(path)))].filter((path) =>
    isInside(folder, path),
  );
  const parents = [
    ...(existsSync(src) || config.sources.length === 0 ? [src] : []),
    folder,
    ...(root === undefined ? [] : [root]),
    ...sourceFolders.flatMap((path) => wayDown(join(path))).sort((a, b) => a.length - b.length),
  ];
  const keepsRoot = (path: string): boolean =>
    root === undefined ||
    (config.options.noEmit === true && config.options.rootDir === undefined) ||
    isInside(root, path);
  return [...new Set(parents)].filter((path) => isInside(folder, path) && keepsRoot(path)).slice(0, 20);
}

/** A folder that is new, or holds only what strictproto generated. */
function freeFolderIn(parent: string): string {
  const isForeign = (name: string): boolean => !/\.(pb|zod)\.|^\./.test(name);
  const isFree = (path: string): boolean => !existsSync(path) || filesBelow(path, isForeign).length === 0;
  return OUT_NAMES.map((name) => join(parent, name)).find(isFree) ?? join(parent, "strictproto-gen");
}
