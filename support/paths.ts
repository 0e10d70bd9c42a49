import { isAbsolute, relative, sep } from "node:path";

export function toPosix(path: string): string {
  return path.split(sep).join("/");
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A path as messages show it: relative when it lies below the working folder. */
export function displayPath(path: string): string {
  return isInside(process.cwd(), path) ? relative(process.cwd(), path) || "." : path;
}

export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** Makes a relative POSIX path read as one in an import. */
export function asSpecifier(path: string): string {
  return isRelativeSpecifier(path) ? path : `./${path}`;
}

/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
