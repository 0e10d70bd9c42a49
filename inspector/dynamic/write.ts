// Does at run time what `emit/write.ts` prints. Its messages come from `fromJson` and `fromText`, which have checked them.

import { entryTagsOf, keyOf, packedTagOf, tagOf } from "../../generator/emit/codec-plan.js";
import type { OneofValue } from "../../runtime/reflect/values.js";
import * as $ from "../../runtime/v1.js";
import type { Write } from "../../runtime/wire/write-fields.js";
import type { Writer } from "../../runtime/wire/writer.js";
import { absentValue, type Bound, runtimeFunction, type Values } from "./values.js";

type Step = (writer: Writer, values: Values) => void;

export function writerOf(fields: readonly Bound[]): Step {
  const steps = fields.toSorted((a, b) => a.field.number - b.field.number).map(stepOf);
  return (writer, values) => {
    for (const step of steps) step(writer, values);
    if (values.$unknown !== undefined) $.writeUnknown(writer, values.$unknown);
  };
}

function stepOf({ field, type }: Bound): Step {
  const [tag, key] = [field.packed ? packedTagOf(field) : tagOf(field), keyOf(field)];
  const kind = field.type.kind === "scalar" ? field.type.scalar : field.type.kind;
  const write = runtimeFunction<Write>("write", kind);
  if (field.kind === "field" && field.oneof) {
    const oneof = field.oneof.name;
    return (writer, values) => {
      const held = values[oneof] as OneofValue | undefined;
      if (held?.case === key) write(writer, tag, held.value as never, type as never);
    };
  }
  if (field.mapKey) {
    const [keyTag, valueTag] = entryTagsOf(field, field.mapKey);
    const writeKey = runtimeFunction<Write>("write", field.mapKey);
    return (writer, values) => $.writeMap(writer, tag, values[key] as never, keyTag, writeKey, valueTag, write, type);
  }
  if (field.cardinality === "list") {
    if (!field.packed) return (writer, values) => $.writeList(writer, tag, values[key] as never, write, type);
    const writePacked = runtimeFunction<Write>("writePacked", kind);
    return (writer, values) => writePacked(writer, tag, values[key] as never, type as never);
  }
  const absent = absentValue(field);
  return (writer, values) => {
    const value = values[key];
    const isAbsent = absent instanceof Uint8Array ? $.isEmpty(value as Uint8Array) : Object.is(value, absent);
    if (!isAbsent) write(writer, tag, value as never, type as never);
  };
}
