// What the files of one model share while they are built.
import { InputError } from "../../support/errors.js";
import type { descriptor } from "./descriptors.js";
import type * as model from "./model.js";

/** What the schema itself says of a field, which settings start from. */
export interface Declared {
  readonly required: boolean;
  /** Whether it has `buf.validate` rules, told without decoding its options. */
  readonly isValidated: boolean;
  readonly markedOptional: boolean;
  readonly int64: "string" | "number" | undefined;
  readonly redact: boolean;
}

export interface Context {
  readonly files: Map<string, model.File>;
  readonly messages: Map<string, model.Message>;
  readonly enums: Map<string, model.Enum>;
  /** By `extensionKey`. */
  readonly extensions: Map<string, model.Extension>;
  /** The messages that protoc makes up for the entries of maps. The model leaves them out. */
  readonly mapEntries: Map<string, descriptor.DescriptorProto>;
  readonly declared: Map<model.Element, Declared>;
  /** Each element's path in the source info of its file, joined with commas. */
  readonly paths: Map<object, string>;
}

export function lookUp<T>(known: ReadonlyMap<string, T>, name: string): T {
  const found = known.get(name);
  if (found === undefined) throw new InputError(`The descriptors are not valid: ${name} is used, but not defined.`);
  return found;
}
