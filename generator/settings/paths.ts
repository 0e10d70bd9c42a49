import { isAbsolute, relative, resolve } from "node:path";
import { asSpecifier, isRelativeSpecifier, toPosix } from "../../support/paths.js";
import type { RunSettings, Settings } from "./schema.js";

/** Makes every path and relative module in a config absolute, so that it no longer depends on where it stood. */
export function resolvePaths<T extends RunSettings>(config: T, folder: string): T {
  const path = (value: string): string => resolve(folder, value);
  const module = (value: string): string => (isRelativeSpecifier(value) ? path(value) : value);
  const { input, include, exclude, out, descriptorSetOut, protoc, runtime, extern, rules } = config;
  return {
    ...resolveSettingsPaths(config, folder),
    input: input && listOf(input).map(path),
    include: include && listOf(include).map(path),
    exclude: exclude && listOf(exclude).map((glob) => resolveGlob(glob, folder)),
    out: out && path(out),
    descriptorSetOut: descriptorSetOut && path(descriptorSetOut),
    // A bare name is looked up on the PATH.
    protoc: protoc?.path && /[\\/]/.test(protoc.path) ? { ...protoc, path: path(protoc.path) } : protoc,
    runtime: runtime && module(runtime),
    extern: extern && Object.fromEntries(Object.entries(extern).map(([name, from]) => [name, module(from)])),
    rules: rules?.map((rule) => resolveSettingsPaths(rule, folder)),
  };
}

/** Makes a glob absolute if it starts with `./` or `../`. The folder's name, such as `[id]`, must not read as a glob. */
function resolveGlob(glob: string, folder: string): string {
  const steps = /^(?:\.\.?\/)+/.exec(glob)?.[0];
  if (steps === undefined) return glob;
  const base = toPosix(resolve(folder, steps)).replace(/[\\*?[\]{}()!+@|]/g, "\\$&");
  return `${base.replace(/\/$/, "")}/${glob.slice(steps.length)}`;
}

/** Makes a converter's relative module absolute. */
export function resolveSettingsPaths<T extends Settings>(settings: T, folder: string): T {
  const { convert } = settings;
  if (typeof convert !== "object" || !isRelativeSpecifier(convert.from)) return settings;
  return { ...settings, convert: { ...convert, from: resolve(folder, convert.from) } };
}

/** A module whose path was made absolute, as generated code names it: a package, or a path relative to `out`. */
export function fromOut(module: string, out: string): string {
  return isAbsolute(module) ? asSpecifier(toPosix(relative(out, module))) : module;
}

/** A setting that is one path or a list of them, as a list. */
export function listOf(paths: string | readonly string[] | undefined): readonly string[] {
  return typeof paths === "string" ? [paths] : (paths ?? []);
}

/** Every key that `top` sets wins. */
export function overlay<T extends object>(base: T, top: T): T {
  return { ...base, ...Object.fromEntries(Object.entries(top).filter(([, value]) => value !== undefined)) };
}
