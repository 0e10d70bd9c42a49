// Answers the conformance runner: requests and responses come on stdin and stdout, each after its length.
import { readSync, writeSync } from "node:fs";
import {
  createRegistry,
  DecodeError,
  EncodeError,
  fromJsonString,
  fromText,
  toJsonString,
  toText,
} from "strictproto/runtime";
import * as wkt from "strictproto/wkt";
import * as conformance from "./gen/conformance/conformance.pb.js";
import * as edition2023 from "./gen/google/protobuf/test_messages_edition2023.pb.js";
import * as proto2 from "./gen/google/protobuf/test_messages_proto2.pb.js";
import * as proto2Editions from "./gen/google/protobuf/test_messages_proto2_editions.pb.js";
import * as proto3 from "./gen/google/protobuf/test_messages_proto3.pb.js";
import * as proto3Editions from "./gen/google/protobuf/test_messages_proto3_editions.pb.js";

const registry = createRegistry(wkt, conformance, edition2023, proto2, proto2Editions, proto3, proto3Editions);

function parse(type, { payload, testCategory }) {
  if (payload.case === "protobufPayload") return type.decode(payload.value, { registry });
  if (payload.case === "textPayload") return fromText(type, payload.value, { registry });
  const ignoreUnknownFields = testCategory === "JSON_IGNORE_UNKNOWN_PARSING_TEST";
  return fromJsonString(type, payload.value, { registry, ignoreUnknownFields });
}

function serialize(type, message, { requestedOutputFormat, printUnknownFields }) {
  if (requestedOutputFormat === "PROTOBUF") return { case: "protobufPayload", value: type.encode(message) };
  if (requestedOutputFormat === "JSON")
    return { case: "jsonPayload", value: toJsonString(type, message, { registry }) };
  return { case: "textPayload", value: toText(type, message, { registry, printUnknownFields }) };
}

function answer(request) {
  if (request.messageType === conformance.FailureSet.typeName) {
    return { case: "protobufPayload", value: conformance.FailureSet.encode({ test: [] }) };
  }
  if (request.messageType.includes(".edition_unstable.")) return { case: "skipped", value: "the edition is UNSTABLE" };
  try {
    const type = registry.getMessage(request.messageType);
    return serialize(type, parse(type, request), request);
  } catch (error) {
    if (error instanceof DecodeError) return { case: "parseError", value: error.message };
    if (error instanceof EncodeError) return { case: "serializeError", value: error.message };
    return { case: "runtimeError", value: error.stack ?? JSON.stringify(error) };
  }
}

/** Gives `undefined` at the end of the input. */
function read(length) {
  const buffer = Buffer.alloc(length);
  for (let filled = 0, count = 0; filled < length; filled += count) {
    count = readSync(0, buffer, filled, length - filled, null);
    if (count === 0) return undefined;
  }
  return buffer;
}

for (let prefix = read(4); prefix; prefix = read(4)) {
  const request = conformance.ConformanceRequest.decode(read(prefix.readUInt32LE()));
  const response = conformance.ConformanceResponse.encode({ result: answer(request) });
  prefix.writeUInt32LE(response.length);
  const frame = Buffer.concat([prefix, response]);
  for (let written = 0; written < frame.length; ) written += writeSync(1, frame, written);
}
