// Properties of JSON and the text format. Each takes a `Draw`, a build, and one of its subjects.
import assert from "node:assert/strict";
import * as peer from "@bufbuild/protobuf";
import * as peerText from "@bufbuild/protobuf/txtpb";
import * as ours from "strictproto/runtime";
import { asWritten, expected } from "./expected.ts";
import { drawMessage } from "./values.ts";

export const formatProperties = {
  "toJson and toJsonString write the peer's JSON"(draw, build, subject) {
    const { model, desc, type } = subject;
    const message = drawMessage(draw, build, subject, { long: draw.chance(0.2) });
    const value = expected(model, message, draw.chance(0.5));
    const switches = drawSwitches(draw);
    const options = { ...switches, registry: build.registry };
    const json = ours.toJson(type, value, options);
    const theirs = peer.toJson(desc, message.message, { ...switches, registry: build.peerRegistry });
    assert.deepEqual(withLongFloats(json, theirs), theirs);
    assert.deepEqual(JSON.parse(ours.toJsonString(type, value, { ...options, prettySpaces: draw.int(0, 2) })), json);
  },

  "fromJson and fromJsonString read the peer's JSON"(draw, build, subject) {
    const { model, desc, type } = subject;
    const message = asWritten(model, drawMessage(draw, build, subject, { long: draw.chance(0.2) }));
    const json = peer.toJson(desc, message.message, { ...drawSwitches(draw), registry: build.peerRegistry });
    const options = { registry: build.registry };
    assert.deepEqual(ours.fromJson(type, json, options), expected(model, message));
    const text = JSON.stringify(json, (_, item) => (Object.is(item, -0) ? "<-0>" : item), draw.int(0, 2));
    assert.deepEqual(ours.fromJsonString(type, text.replaceAll('"<-0>"', "-0"), options), expected(model, message));
  },

  "complete JSON reads back"(draw, build, subject) {
    const { model, type } = subject;
    const message = drawMessage(draw, build, subject);
    const options = { ...drawSwitches(draw), complete: true, registry: build.registry };
    const text = ours.toJsonString(type, expected(model, message, draw.chance(0.5)), options);
    assert.deepEqual(ours.fromJsonString(type, text, options), expected(model, message));
  },

  "toText writes what fromText and the peer read back"(draw, build, subject) {
    const { model, desc, type } = subject;
    const message = drawMessage(draw, build, subject, { long: draw.chance(0.1) });
    const options = { registry: build.registry };
    const text = ours.toText(type, expected(model, message, draw.chance(0.5)), options);
    assert.deepEqual(ours.fromText(type, text, options), expected(model, message));
    // As JSON, since the bytes inside an Any depend on the order of its maps.
    const asJson = (value) => peer.toJson(desc, value, { registry: build.peerRegistry });
    assert.deepEqual(asJson(peerText.fromText(desc, text, { registry: build.peerRegistry })), asJson(message.message));
  },

  "fromText reads the peer's text"(draw, build, subject) {
    const { model, desc, type } = subject;
    const message = drawMessage(draw, build, subject);
    const text = peerText.toText(desc, message.message, { registry: build.peerRegistry });
    const options = { registry: build.registry };
    // As our text, since the peer has extensions in the order of their names, which shows in `$unknown`.
    const asText = (value) => ours.toText(type, value, options);
    assert.equal(asText(ours.fromText(type, text, options)), asText(expected(model, message)));
  },
};

/** We write a float with the fewest digits, and the peer with all the digits of its double. */
export function withLongFloats(json, theirs) {
  if (typeof json === "number") return Object.is(Math.fround(json), theirs) ? theirs : json;
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) return json.map((item, index) => withLongFloats(item, theirs?.[index]));
  return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, withLongFloats(item, theirs?.[key])]));
}

function drawSwitches(draw) {
  return { alwaysEmitImplicit: draw.chance(0.3), enumAsInteger: draw.chance(0.3), useProtoFieldName: draw.chance(0.3) };
}
