// Properties of the binary format. Each takes a `Draw`, a build, and one of its subjects.
import assert from "node:assert/strict";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { DecodeError, EncodeError } from "strictproto/runtime";
import { asWritten, expected } from "./expected.ts";
import { drawMessage, drawUnknownField } from "./values.ts";
import { recordsOf, respell } from "./wire.ts";

const FILLER = 0xa5;

export const binaryProperties = {
  "encode, size and encodeInto give the peer's bytes"(draw, build, subject) {
    const { model, desc, type } = subject;
    // Results share a slab, so all are encoded before any is checked.
    const cases = draw.times(1, 3, () => {
      const peer = drawMessage(draw, build, subject, { unknown: true, long: true });
      const value = expected(model, peer, draw.chance(0.5));
      return { value, ours: type.encode(value), theirs: toBinary(desc, asWritten(model, peer).message) };
    });
    for (const { value, ours, theirs } of cases) {
      assertSameBytes(ours, theirs);
      assert.equal("size" in type, model.sized);
      if (model.sized) checkSized(draw, type, value, theirs);
    }
  },

  "decode reads the peer's bytes"(draw, build, subject) {
    const { model, desc, type } = subject;
    const peer = drawMessage(draw, build, subject, { unknown: true, long: true });
    const bytes = toBinary(desc, peer.message);
    const offset = draw.int(0, 9);
    const padded = Buffer.alloc(offset + bytes.length + 9, FILLER);
    padded.set(bytes, offset);
    const decoded = type.decode(padded.subarray(offset, offset + bytes.length));
    assert.deepEqual(decoded, expected(model, peer));
    assertSameBytes(type.encode({ ...decoded }), toBinary(desc, asWritten(model, peer).message));
  },

  "any spelling of a message decodes alike"(draw, build, subject) {
    const { model, desc, type } = subject;
    const peer = drawMessage(draw, build, subject, { unknown: true });
    assert.deepEqual(type.decode(respell(draw, desc, toBinary(desc, peer.message))), expected(model, peer));
  },

  "concatenated messages merge as in the peer"(draw, build, subject) {
    const { model, desc, type } = subject;
    // The peer's decoder loses unknown fields that stand next to a stray number of an enum.
    const parts = draw.times(2, 4, () => drawMessage(draw, build, subject, { unknown: true, strayEnums: false }));
    const bytes = new Uint8Array(Buffer.concat(parts.map((part) => toBinary(desc, part.message))));
    assert.deepEqual(type.decode(bytes), expected(model, reflect(desc, fromBinary(desc, bytes))));
  },

  "an unknown field is kept, stripped or rejected"(draw, build, subject) {
    const { model, desc, type } = subject;
    const peer = drawMessage(draw, build, subject);
    peer.setUnknown([drawUnknownField(draw), ...peer.getUnknown()]);
    const bytes = toBinary(desc, peer.message);
    if (model.unknownFields === "reject") assert.throws(() => type.decode(bytes), DecodeError);
    else assert.equal("$unknown" in type.decode(bytes), model.unknownFields === "keep");
  },

  "a missing required field fails both ways"(draw, build, subject) {
    const { model, desc, type } = subject;
    const peer = drawMessage(draw, build, subject);
    for (const member of model.members.filter(isEnforced)) {
      const names = { message: new RegExp(`^${model.fullName}.${member.protoName}: `) };
      assert.throws(() => type.encode({ ...expected(model, peer), [member.name]: undefined }), names);
      const numbers = (member.fields ?? [member]).map(({ number }) => number);
      const bytes = toBinary(desc, peer.message);
      const kept = recordsOf(bytes).flatMap(({ no, end }, index, all) =>
        numbers.includes(no) ? [] : [bytes.subarray(all[index - 1]?.end, end)],
      );
      assert.throws(() => type.decode(Buffer.concat(kept)), names);
    }
  },
};

export function assertSameBytes(actual, wanted) {
  if (Buffer.compare(actual, wanted) === 0) return;
  const index = Array.from(wanted).findIndex((byte, at) => byte !== actual[at]);
  const around = (bytes) => Buffer.from(bytes.subarray(Math.max(0, index - 8), index + 24)).toString("hex");
  assert.fail(
    `${actual.length} bytes differ from the ${wanted.length} wanted at ${index}: ${around(actual)} for ${around(wanted)}`,
  );
}

function isEnforced({ kind, required, hasPresence, cardinality, type }) {
  return required && (kind === "oneof" || hasPresence || (type.kind === "enum" && cardinality === "singular"));
}

function checkSized(draw, type, value, wanted) {
  assert.equal(type.size(value), wanted.length);
  const [before, after] = [draw.int(0, 9), draw.pick([0, 1, 100])];
  const memory = Buffer.alloc(before + wanted.length + after + 8, FILLER);
  const untouched = Buffer.from(memory);
  if (wanted.length > 0) {
    assert.throws(() => type.encodeInto(value, memory.subarray(before, before + wanted.length - 1)), EncodeError);
    assertSameBytes(memory, untouched);
  }
  assert.equal(type.encodeInto(value, memory.subarray(before, before + wanted.length + after)), wanted.length);
  untouched.set(wanted, before);
  assertSameBytes(memory, untouched);
}
