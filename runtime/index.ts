export { clone } from "./clone.js";
export type { JsonObject, JsonValue } from "./convert/json.js";
export {
  type DecodeDelimitedOptions,
  decodeDelimited,
  decodeDelimitedAll,
  decodeDelimitedStream,
  encodeDelimited,
} from "./delimited.js";
export { enumFromNumber, enumToNumber } from "./enums.js";
export { equals } from "./equals.js";
export { exhaustive, type Fields } from "./exhaustive.js";
export { clearExtension, getExtension, hasExtension, setExtension } from "./extensions.js";
export { type FieldInfo, type FieldType, fieldsOf, type OneofInfo } from "./fields.js";
export { type FromJsonOptions, fromJson, fromJsonString } from "./json/from-json.js";
export { type ToJsonOptions, type ToJsonStringOptions, toJson, toJsonString } from "./json/to-json.js";
export { applyFieldMask } from "./masks/apply.js";
export { fieldMask } from "./masks/field-mask.js";
export { createRegistry, type Registry } from "./registry.js";
export * from "./rpc/index.js";
export { type FromTextOptions, fromText } from "./text/from-text.js";
export { debugString, type ToTextOptions, toText } from "./text/to-text.js";
export type { DecodeOptions } from "./wire/decode.js";
export type { Unrecognized } from "./wire/enum.js";
export type { ErrorCode, ErrorPath, ErrorPosition } from "./wire/errors.js";
export { DecodeError, EncodeError } from "./wire/errors.js";
export type { AnyExtension, Extension } from "./wire/extension.js";
export type { MessageType, SizedMessageType } from "./wire/message-type.js";
export type { AnyMessageType, Converter } from "./wire/table.js";
