// The result of comparing two versions of the schemas.
import { isDeepStrictEqual } from "node:util";
import type { FileRegistry } from "@bufbuild/protobuf";
import type { Element, File } from "../../../generator/model/model.js";

/** One version of the schemas. The registry holds what the model leaves out, such as reserved numbers. */
export interface Schemas {
  readonly files: readonly File[];
  /** The names of the files that were inputs, and not only imported. */
  readonly inputs: ReadonlySet<string>;
  readonly registry: FileRegistry;
}

export interface Versions {
  readonly before: Schemas;
  readonly after: Schemas;
}

export type ChangeKind = "added" | "removed" | "renamed" | "renumbered" | "retyped" | "changed";

/** One way in which an element differs. */
export interface Difference {
  readonly kind: ChangeKind;
  /** Whole sentences: what changed and, if it breaks data, why. */
  readonly description: string;
  /** Data that was stored or sent under one version fails, or reads differently, under the other. */
  readonly breaksWire?: boolean;
  /** Code that uses the element needs a look. */
  readonly affectsUses?: boolean;
}

/** All differences of one kind in one element. */
export interface Change extends Required<Difference> {
  /** The full proto name: the old one for what was removed, and else the new one. */
  readonly element: string;
  readonly before: Element | undefined;
  readonly after: Element | undefined;
}

/** Joins the differences of an element into one change for each kind. `false` stands for no difference. */
export function changesOf(
  before: Element | undefined,
  after: Element | undefined,
  differences: readonly (Difference | false)[],
): Change[] {
  const found = differences.filter((difference) => difference !== false);
  return [...new Set(found.map(({ kind }) => kind))].map((kind) => {
    const alike = found.filter((difference) => difference.kind === kind);
    return {
      kind,
      element: nameOf((after ?? before) as Element),
      description: alike.map(({ description }) => description).join(" "),
      breaksWire: alike.some(({ breaksWire }) => breaksWire),
      affectsUses: alike.some(({ affectsUses }) => affectsUses),
      before,
      after,
    };
  });
}

/** Protobuf puts a value beside its enum, as `shop.STATUS_PAID`. People look for it inside. */
function nameOf(element: Element): string {
  return element.kind === "enumValue" ? `${element.parent.fullName}.${element.protoName}` : element.fullName;
}

/** Names the options that differ, apart from those that the caller compares itself. */
export function optionsDifference(before: Element, after: Element, ...skipped: string[]): Difference | false {
  const names = [...new Set([...Object.keys(before.options), ...Object.keys(after.options)])].filter(
    (name) => !skipped.includes(name) && !isDeepStrictEqual(before.options[name], after.options[name]),
  );
  return names.length > 0 && { kind: "changed", description: `These options changed: ${names.join(", ")}.` };
}
