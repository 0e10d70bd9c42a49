// What `derive` found in TypeScript, in the terms of the `.proto` that it writes.
import type { ScalarName } from "../../generator/model/model.js";

export interface DerivedFile {
  /** The TypeScript file, absolute. */
  readonly source: string;
  /** `people`, for `people.proto` and `people.pb.ts`. */
  readonly stem: string;
  /** The nested ones included. */
  readonly types: (DerivedMessage | DerivedEnum)[];
}

interface DerivedType {
  /** Within the package, such as `Person.Address`. */
  readonly name: string;
  readonly file: DerivedFile;
  /** Whether it is declared in that file's source, and not only used there. */
  readonly isAtHome: boolean;
  /** `file:line:column`, for errors. */
  readonly place: string;
  readonly comment: string;
  /** The numbers and names of what was removed. They come from the `.proto` that was there. */
  readonly reserved: { numbers: [from: number, to: number][]; names: string[] };
}

export interface DerivedMessage extends DerivedType {
  readonly kind: "message";
  readonly fields: DerivedField[];
  readonly origin: Origin;
}

/** How generated code spells the user's type: by its export, or as a part of the type that holds it. */
export type Origin =
  { readonly exported: string } | { readonly holder: DerivedMessage; readonly key: string; readonly as: Holding };

/** A `wrapper` is a message of ours around an optional list or map, which could not be told from an empty one. */
export type Holding = Container | "wrapper";
export type Container = "value" | "array" | "map" | "record";

export interface DerivedField {
  /** In TypeScript. */
  readonly key: string;
  readonly name: string;
  readonly number: number;
  readonly place: string;
  readonly comment: string;
  /** Whether the key may be left out, or only be `undefined`. */
  readonly presence: "always" | "undefined" | "omittable";
  readonly container: Container;
  readonly mapKey: ScalarName | undefined;
  readonly value: Value;
}

export type Value =
  | { readonly kind: "scalar"; readonly scalar: ScalarName; readonly as: Primitive }
  | { readonly kind: "date" }
  | DerivedMessage
  | DerivedEnum;

export type Primitive = "string" | "number" | "bigint" | "boolean" | "Uint8Array";

export interface DerivedEnum extends DerivedType {
  readonly kind: "enum";
  /** Without the zero value, which no literal stands for. */
  readonly values: readonly { readonly literal: string; readonly name: string; readonly number: number }[];
}

export function isWrapper(value: Value): boolean {
  return value.kind === "message" && "as" in value.origin && value.origin.as === "wrapper";
}
