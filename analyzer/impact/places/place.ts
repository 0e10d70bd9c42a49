import type { Node } from "typescript/ast";
import type { File } from "../../../generator/model/model.js";
import type { Change } from "../compare/change.js";

export type PlaceKind = "builds" | "inherits" | "drops" | "switch" | "uses";

/** A place in the code that a change touches. */
export interface Place {
  readonly kind: PlaceKind;
  /** Relative to the working folder, with forward slashes. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** From 1, in UTF-16 code units. */
  readonly column: number;
  /** The whole line, without its indentation. */
  readonly code: string;
}

/** A place while it is still a node of the syntax tree. */
export interface Hit {
  readonly change: Change;
  readonly kind: PlaceKind;
  readonly node: Node;
}

/** Keeps the items for which the answer is yes. All are asked at once, so that the questions share round trips. */
export async function filterAll<T>(items: readonly T[], test: (item: T) => Promise<boolean>): Promise<T[]> {
  const answers = await Promise.all(items.map(test));
  return items.filter((_, index) => answers[index]);
}

/** Whether a path is what a schema was generated as, also as a declaration file that another package ships. */
export function isOutputOf(path: string, file: File): boolean {
  // The compiler folds the case of a declaration's path where the file system does.
  return path
    .toLowerCase()
    .replace(/(\.d)?\.[cm]?ts$/, "")
    .endsWith(`/${file.name.toLowerCase()}.pb`);
}
