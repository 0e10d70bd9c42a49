// A fault starts with an empty path. Each level that it passes on its way up adds a step with one of these.
import type { AnyExtension } from "../wire/extension.js";
import { type Fault, fault, inElement, isFault } from "../wire/fault.js";
import type { AnyMessageType, FieldRow } from "../wire/table.js";

/** Adds an outer step to a fault's path, usually a field number. Any other error passes unchanged. */
export function at(error: unknown, step: Fault["path"][number]): unknown {
  if (isFault(error)) error.path.push(step);
  return error;
}

/** Adds a map's key or a list's index to a fault's path. */
export function atKey(error: unknown, key: unknown): unknown {
  return inElement(at(error, 0), 0, key);
}

/** For a fault from decoding bytes inside a message, whose offset would be taken for one in the outer input. */
export function withoutPosition(error: unknown): unknown {
  return isFault(error) ? { ...error, position: undefined, wording: undefined } : error;
}

/** Adds the type of the message in an `Any` to a fault's path. */
export function inPayload(error: unknown, type: AnyMessageType): unknown {
  return at(error, [0, `[${type.typeName}]`, type]);
}

/** Names the extension in place of the one field of its holder. */
export function inExtension(error: unknown, { typeName, number, $holder }: AnyExtension): unknown {
  if (!isFault(error)) return error;
  const [, , ...rest] = $holder.$codec.fields()[0] as FieldRow;
  while (error.path.at(-1) === 0) error.path.pop();
  if (error.path.at(-1) === number) error.path.pop();
  return at(error, [number, `[${typeName}]`, ...rest]);
}

export function tooDeep(): Fault {
  return fault(0, "messages are nested deeper than maxDepth", { code: "maxDepth" });
}
