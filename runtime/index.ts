export { type FieldInfo, type FieldType, fieldsOf, type OneofInfo } from "./fields.js";
export type { DecodeOptions } from "./wire/decode.js";
export type { Unrecognized } from "./wire/enum.js";
export { DecodeError, EncodeError } from "./wire/errors.js";
export type { AnyExtension, Extension } from "./wire/extension.js";
export type { MessageType, SizedMessageType } from "./wire/message-type.js";
export type { AnyMessageType, Converter } from "./wire/table.js";
