// TypeScript 7 dropped some options of 5 and 6, and 6 changed some defaults. This translates an old config into options of 7.
import { readFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { type CompilerOptions, ModuleKind, ModuleResolutionKind, ScriptTarget } from "typescript/async";
import { findUp } from "../find-up.js";

/** The compiler still reads these, though it no longer acts on them or declares them. */
type ParsedOptions = CompilerOptions & {
  baseUrl?: string;
  outFile?: string;
  downlevelIteration?: boolean;
  esModuleInterop?: boolean;
};

/** The major version of the compiler that a project is written for. */
export function compilerVersion(configPath: string, options: ParsedOptions): number {
  const installed = installedVersion(dirname(configPath));
  if (installed !== undefined && installed < 7) return installed;
  // A TypeScript 7 that is in reach may be merely our own dependency.
  if (!usesDroppedOptions(options)) return 7;
  return options.ignoreDeprecations === "6.0" ? 6 : 5;
}

/** What to lay over a project's `compilerOptions` so that TypeScript 7 sees the types that its own compiler sees. */
export function modernOptions(options: ParsedOptions, version: number): Record<string, unknown> {
  const changes: Record<string, unknown> = {};
  if (options.baseUrl !== undefined) changes["paths"] = pathsFrom(options.baseUrl, options.paths ?? {});
  if (isOldResolution(options.moduleResolution) || (version < 6 && impliesOldResolution(options))) {
    Object.assign(changes, { moduleResolution: "bundler", resolvePackageJsonExports: false });
  }
  if (isOldTarget(options.target)) changes["target"] = "es2022";
  if (version < 6) Object.assign(changes, { strict: options.strict ?? false, types: options.types ?? ["*"] });
  return changes;
}

function pathsFrom(baseUrl: string, paths: Readonly<Record<string, readonly string[]>>): Record<string, string[]> {
  const absolute = (target: string): string => (/^(\/|[a-z]:)/i.test(target) ? target : posix.join(baseUrl, target));
  const patterns = Object.entries({ ...paths, "*": [...(paths["*"] ?? []), "*"] });
  return Object.fromEntries(patterns.map(([pattern, targets]) => [pattern, targets.map(absolute)]));
}

function usesDroppedOptions(options: ParsedOptions): boolean {
  return (
    (options.baseUrl ?? options.outFile ?? options.downlevelIteration) !== undefined ||
    options.esModuleInterop === false ||
    isOldResolution(options.moduleResolution) ||
    isOldTarget(options.target)
  );
}

function isOldResolution(kind: ModuleResolutionKind | undefined): boolean {
  return kind !== undefined && kind < ModuleResolutionKind.Node16;
}

function impliesOldResolution({ moduleResolution, module }: ParsedOptions): boolean {
  return moduleResolution === undefined && (module === undefined || module < ModuleKind.Node16);
}

function isOldTarget(target: ScriptTarget | undefined): boolean {
  return target !== undefined && target < ScriptTarget.ES2015;
}

function installedVersion(folder: string): number | undefined {
  const manifest = findUp("node_modules/typescript/package.json", folder);
  if (manifest === undefined) return undefined;
  const major = /"version"\s*:\s*"(\d+)/.exec(readFileSync(manifest, "utf8"))?.[1];
  return major === undefined ? undefined : Number(major);
}
