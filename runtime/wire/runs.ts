// What the readers of packed runs share.
import type { Reader } from "./reader.js";

/** Fails on a run that ends at `end`, inside a value. */
export function cutOffAt(reader: Reader, end: number): void {
  reader.end = end;
  reader.pos = end + 1;
  reader.more();
}

/** The list with the run's values added. */
export function joined<T>(list: T[], run: T[]): T[] {
  if (list.length === 0) return run;
  for (const value of run) list.push(value);
  return list;
}
