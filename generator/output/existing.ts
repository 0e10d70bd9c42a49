// Reads what is in `out` already.
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cannotWrite } from "../../support/write-files.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { type Header, headerOf } from "../emit/header.js";

/** The kinds of file that name themselves as ours. */
const WITH_HEADER = /\.[cm]?[jt]sx?$|\.d\.ts\.map$/;

/** A file that an earlier run wrote. */
export interface EarlierFile extends GeneratedFile, Header {}

/** The file at `path` within `out`, if its header says that we wrote it there. */
export function readEarlier(out: string, path: string): EarlierFile | undefined {
  const text = WITH_HEADER.test(path) ? readExisting(join(out, path)) : undefined;
  const header = text === undefined ? undefined : headerOf({ path, text });
  return text !== undefined && header?.path === path ? { ...header, text } : undefined;
}

/** `undefined` if there is no such file. */
export function readExisting(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw cannotWrite(path, error);
  }
}

/** The paths within `out` of all its files. It follows no links, so nothing outside `out` is ever found. */
export function filesIn(out: string, folder = ""): string[] {
  try {
    if (lstatSync(join(out, folder), { throwIfNoEntry: false }) === undefined) return [];
    return readdirSync(join(out, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = folder + entry.name;
      if (entry.isDirectory())
        return entry.name === "node_modules" || entry.name === ".git" ? [] : filesIn(out, `${path}/`);
      return entry.isFile() ? [path] : [];
    });
  } catch (error) {
    throw cannotWrite(join(out, folder), error);
  }
}
