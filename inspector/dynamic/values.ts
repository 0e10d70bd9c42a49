import type { AnyField } from "../../generator/emit/types.js";
import * as $ from "../../runtime/v1.js";
import type { ValueType } from "../../runtime/wire/table.js";

/** A message, shaped as generated code shapes it under the default settings. */
export type Values = Record<string, unknown> & { $unknown?: Uint8Array };

/** A field, and what the runtime's functions take as the type of its values. */
export interface Bound {
  readonly field: AnyField;
  readonly type: ValueType;
}

/** The runtime's function for one type, such as `readString`. */
export function runtimeFunction<T>(verb: "read" | "write" | "readPacked" | "writePacked", type: string): T {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: the command is never bundled.
  return $[`${verb}${type.charAt(0).toUpperCase()}${type.slice(1)}` as keyof typeof $] as T;
}

const NO_BYTES = new Uint8Array(0);

/** What a singular field holds when it is not on the wire. */
export function absentValue({ hasPresence, type }: AnyField): unknown {
  if (hasPresence || type.kind === "message") return undefined;
  if (type.kind === "enum") return type.enum.values[0]?.protoName;
  if (type.scalar.endsWith("64")) return 0n;
  if (type.scalar === "bytes") return NO_BYTES;
  return type.scalar === "string" ? "" : type.scalar === "bool" ? false : 0;
}
