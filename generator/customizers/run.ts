// Calls customizers, and reports their failures with their name and the element.
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../../support/errors.js";
import { displayPath, isInside } from "../../support/paths.js";
import type { BuildOptions } from "../model/build.js";
import type { File } from "../model/model.js";
import { resolveSettingsPaths } from "../settings/paths.js";
import type { Settings } from "../settings/schema.js";
import type { Customizer, GeneratedFile, Output } from "./customizer.js";

const GENERATOR = fileURLToPath(new URL("..", import.meta.url));

/** Relative converter paths that `configure` returns start at `folder`. */
export async function configureHook(
  customizers: readonly Customizer[],
  folder: string,
): Promise<BuildOptions["configure"]> {
  const configuring = customizers.filter((customizer) => customizer.configure);
  if (configuring.length === 0) return undefined;
  const { validateSettings } = await import("../settings/validate.js");
  return (element) =>
    configuring.flatMap((customizer): [Settings, string][] => {
      const place = `${element.kind} ${element.fullName}`;
      const settings = attempt(customizer, place, () => customizer.configure?.(element));
      if (settings === undefined || settings === null) return [];
      const source = `customizer "${customizer.name}", configuring ${place}`;
      return [[resolveSettingsPaths(validateSettings(settings, source), folder), source]];
    });
}

/** Runs a customizer's printing hooks on one schema. */
export function addCode(customizer: Customizer, file: File, out: Output): void {
  attempt(customizer, `file ${file.fullName}`, () => customizer.file?.(file, out));
  for (const enumeration of customizer.enum ? file.enums : []) {
    attempt(customizer, `enum ${enumeration.fullName}`, () => customizer.enum?.(enumeration, out));
  }
  for (const message of customizer.message ? file.messages : []) {
    attempt(customizer, `message ${message.fullName}`, () => customizer.message?.(message, out));
  }
  for (const service of customizer.service ? file.services : []) {
    attempt(customizer, `service ${service.fullName}`, () => customizer.service?.(service, out));
  }
}

/** Passes a finished file through the `transform` hook of each customizer. */
export function transform(customizers: readonly Customizer[], file: GeneratedFile): GeneratedFile {
  return customizers.reduce((current, customizer) => {
    const text = attempt(customizer, `output ${file.path}`, () => {
      const result: unknown = customizer.transform?.(Object.freeze(current));
      if (result === undefined || typeof result === "string" || result instanceof Promise) return result;
      throw new Error("transform must return the new text, or undefined");
    });
    return typeof text === "string" ? { path: file.path, text } : current;
  }, file);
}

function attempt<T>(customizer: Customizer, place: string, hook: () => T): T {
  try {
    const result = hook();
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
    throw new Error("hooks run synchronously, but this one returned a promise");
  } catch (error) {
    const reason = `${messageOf(error)}${lineOf(error)}`;
    throw new InputError(`customizer "${customizer.name}" failed on ${place}: ${reason}`, { cause: error });
  }
}

/** The innermost line of the user's own code, if the hook had begun. */
function lineOf(error: unknown): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const frames = Array.from(stack.matchAll(/^ +at (?:.*? \()?(.+):(\d+):\d+\)?$/gm), ([, file = "", line]) => ({
    path: file.startsWith("file:") ? fileURLToPath(file) : file,
    line,
  }));
  const outside = frames.findIndex(({ path }) => path === fileURLToPath(import.meta.url));
  const own = frames
    .slice(0, outside < 0 ? undefined : outside)
    .find(({ path }) => isAbsolute(path) && !isInside(GENERATOR, path));
  return own === undefined ? "" : `\n  at ${displayPath(own.path)}:${own.line}`;
}
