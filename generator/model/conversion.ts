import { InputError } from "../../support/errors.js";
import { fromOut } from "../settings/paths.js";
import { type Layer, winningLayer } from "./layers.js";
import type { Conversion, Extension, Field } from "./model.js";

const FITS = {
  date: { types: /^google\.protobuf\.Timestamp$/, described: "google.protobuf.Timestamp" },
  json: {
    types: /^google\.protobuf\.(Struct|Value|ListValue)$/,
    described: "google.protobuf.Struct, Value and ListValue",
  },
  unwrap: {
    types: /^google\.protobuf\.(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/,
    described: "wrappers such as google.protobuf.StringValue",
  },
};

/** The field's conversion. A built-in one that does not fit its type is skipped if inherited, and otherwise an error. */
export function conversionOf(field: Field | Extension, layers: readonly Layer[], out: string): Conversion | undefined {
  const convert = winningLayer(layers, "convert", ({ settings: { convert }, matchedBy, source }) => {
    if (typeof convert !== "string") return true;
    const { types, described } = FITS[convert];
    if (field.type.kind === "message" && types.test(field.type.message.fullName)) return true;
    if (matchedBy === "inherited") return false;
    throw new InputError(`${source}: convert: "${convert}" does not fit ${field.fullName}. It is for ${described}.`);
  })?.settings.convert;
  return typeof convert === "object"
    ? Object.freeze({ name: convert.name, from: fromOut(convert.from, out) })
    : convert || undefined;
}
