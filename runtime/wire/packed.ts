import { inElement, misfit } from "./fault.js";
import type { Reader } from "./reader.js";
import type { AnyEnumType, ScalarName } from "./table.js";
import type { Writer } from "./writer.js";

type PackedType = Exclude<ScalarName, "string" | "bytes"> | AnyEnumType;

/** Reads one packed run, and returns the list with its values added. */
export function readPacked<T>(reader: Reader, list: T[], type: PackedType): T[] {
  const { end } = reader;
  reader.enter();
  while (reader.more()) {
    const value = reader.value(type) as T | undefined;
    if (value !== undefined) list.push(value);
  }
  reader.end = end;
  return list;
}

export function writePacked(writer: Writer, tag: number, type: PackedType, list: readonly unknown[]): void {
  if (!Array.isArray(list)) throw misfit(tag, list, "an array");
  if (list.length === 0) return;
  const start = writer.open(tag);
  const { setAside } = writer;
  let index = 0;
  try {
    for (; index < list.length; index++) writer.value(0, type, list[index]);
  } catch (error) {
    throw inElement(error, tag, index);
  }
  writer.close(start, setAside);
}
