// The test runners and bundlers that do not find `a.ts` for an import of "./a.js".
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type NearestPackage, nearestPackage } from "../../generator/settings/nearest-package.js";

export interface Tool {
  readonly name: string;
  /** A project that lists one of these uses the tool. */
  readonly packages: readonly string[];
  /** What to add to the tool's config where imports have to end in `.js`. */
  readonly remedy: string;
}

const EXTENSION_ALIAS = 'extensionAlias: { ".js": [".ts", ".tsx", ".js"] }';

const TOOLS: readonly Tool[] = [
  {
    name: "Jest",
    packages: ["jest", "ts-jest", "babel-jest", "jest-expo", "@swc/jest", "react-scripts"],
    remedy: String.raw`moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1" }`,
  },
  {
    name: "Metro",
    packages: ["metro", "react-native", "expo"],
    remedy: String.raw`resolver: { resolveRequest: (context, name, platform) => context.resolveRequest(context, name.replace(/(\.pb|\.zod)\.js$/, "$1"), platform) }`,
  },
  { name: "Next.js", packages: ["next"], remedy: `experimental: { ${EXTENSION_ALIAS} }` },
  {
    name: "webpack",
    packages: ["webpack", "webpack-cli", "ts-loader", "@rspack/core"],
    remedy: `resolve: { ${EXTENSION_ALIAS} }`,
  },
];

export function toolsAmong(dependencies: ReadonlySet<string>): Tool[] {
  return TOOLS.filter(({ packages }) => packages.some((name) => dependencies.has(name)));
}

/** The package's dependencies, and those of the workspace around it, where a monorepo keeps its tools. */
export function dependenciesInReach({ path, dependencies }: NearestPackage): ReadonlySet<string> {
  const above = path === undefined ? undefined : nearestPackage(dirname(dirname(path)));
  if (above?.path === undefined || above.path === path || !isWorkspaceRoot(above.path)) return dependencies;
  return new Set([...dependencies, ...above.dependencies]);
}

/** The packages that an install for production brings. */
export function productionDependencies(manifestPath: string | undefined): string[] {
  const manifest = manifestPath === undefined ? {} : readManifest(manifestPath);
  return Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
}

function isWorkspaceRoot(manifestPath: string): boolean {
  return "workspaces" in readManifest(manifestPath) || existsSync(join(dirname(manifestPath), "pnpm-workspace.yaml"));
}

/** `nearestPackage` has already refused a file that is not JSON. */
function readManifest(path: string): { dependencies?: object; peerDependencies?: object } {
  return JSON.parse(readFileSync(path, "utf8").trim() || "{}");
}
