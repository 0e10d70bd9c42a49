import { layoutOf } from "../reflect/layout.js";
import { EncodeError } from "../wire/errors.js";
import { explain, invalidValue } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import type { AnyMessageType } from "../wire/table.js";
import type { CheckedPath } from "./path-types.js";
import { resolvePath } from "./paths.js";

/** Fits the `FieldMask` of `strictproto/wkt`, and also one that was generated with other settings. */
interface FieldMask {
  readonly $brand?: "google.protobuf.FieldMask";
  paths: string[];
}

/**
 * A `google.protobuf.FieldMask` whose paths tsc checks. Write them in TypeScript keys, and a oneof's member by its
 * case; the result has proto names.
 *
 * @example
 * fieldMask(Order, ["customer.displayName", "labels.env", "lines.*.sku"]);
 */
export function fieldMask<T, Path extends string = never>(
  type: MessageType<T>,
  paths: readonly CheckedPath<NoInfer<T>, Path>[],
): FieldMask;
export function fieldMask(type: AnyMessageType, paths: readonly unknown[]): FieldMask {
  try {
    if (!Array.isArray(paths)) throw invalidValue(0, paths, "an array of paths");
    const resolved = paths.map((path) => resolvePath(layoutOf(type), path, "name"));
    return { paths: resolved.map((steps) => steps.map(({ text }) => text).join(".") || "*") };
  } catch (error) {
    throw explain(EncodeError, type, error);
  }
}
