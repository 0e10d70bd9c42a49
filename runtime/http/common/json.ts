// Handlers, clients and interceptors see only binary messages. JSON is converted here, at the edge.
import { fromJsonString } from "../../json/from-json.js";
import { toJsonString } from "../../json/to-json.js";
import type { Registry } from "../../registry.js";
import type { DecodeLimits } from "../../rpc/limits.js";
import { DecodeError } from "../../wire/errors.js";
import type { MessageType } from "../../wire/message-type.js";
import { textToUtf8, utf8ToText } from "../../wire/utf8.js";

/** Skips unknown fields, as the binary format does, so that either side can be deployed with a newer schema first. */
export function jsonToBinary(
  type: MessageType<unknown>,
  json: Uint8Array,
  registry: Registry | undefined,
  limits: DecodeLimits | undefined,
): Uint8Array {
  const text = utf8ToText(json);
  if (text === undefined) throw new DecodeError(`${type.typeName}: the JSON is not valid UTF-8`);
  return type.encode(fromJsonString(type, text, { ...limits, registry, ignoreUnknownFields: true }));
}

/** `binary` was encoded on this side, so no limit applies to it. */
export function binaryToJson(
  type: MessageType<unknown>,
  binary: Uint8Array,
  registry: Registry | undefined,
): Uint8Array {
  const message = type.decode(binary, { maxDepth: Number.POSITIVE_INFINITY });
  return textToUtf8(toJsonString(type, message, { registry }));
}
