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
  /** For a discriminated union: its key in TypeScript, and the name of the oneof that holds all of the fields. */
  readonly oneof: { readonly key: string; readonly name: string } | undefined;
}

/** How generated code spells the user's type: by its export, as a part of the type that holds it, or as a member of a union. */
export type Origin =
  | { readonly exported: string }
  | { readonly parent: DerivedMessage; readonly key: string; readonly as: Holding }
  | { readonly union: DerivedMessage; readonly discriminant: Discriminant };

/** A value of the key that tells the members of a union apart. */
export type Discriminant = string | number | boolean;

/** A `wrapper` is a message of ours around an optional list or map, which could not be told from an empty one. */
export type Holding = Container | "wrapper";
export type Container = "value" | "array" | "map" | "record";

export interface DerivedField {
  /** The key in TypeScript. `name` is the field's in the `.proto`. */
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
  /** The values that the field takes, if they are only some of its enum's. */
  readonly subset?: readonly EnumValue[];
}

/** What a field holds: for a list its elements, for a map its values. */
export type Value =
  | { readonly kind: "scalar"; readonly scalar: ScalarName; readonly as: Primitive }
  | { readonly kind: "date" }
  | DerivedMessage
  | DerivedEnum;

/** The TypeScript types that become scalars. */
export type Primitive = "string" | "number" | "bigint" | "boolean" | "Uint8Array";

export interface DerivedEnum extends DerivedType {
  readonly kind: "enum";
  /** Only a numeric TypeScript enum can have one with the number 0. */
  readonly values: readonly EnumValue[];
  /** The name of a zero value that the TypeScript enum once had. A zero cannot be reserved, so it stays declared. */
  removedZero?: string;
}

export interface EnumValue {
  /** The value in TypeScript. */
  readonly literal: string | number;
  readonly name: string;
  readonly number: number;
  readonly place?: string;
}

/** Whether data that lacks the field reads as a zero value. If not, the field is required unless its key is optional. */
export function hasZeroValue({ value, subset }: DerivedField): boolean {
  return value.kind === "enum" ? (subset ?? value.values).some(({ number }) => number === 0) : value.kind === "scalar";
}

/** Whether it is the message around an optional list or map. */
export function isWrapper(value: Value): boolean {
  return value.kind === "message" && "as" in value.origin && value.origin.as === "wrapper";
}
