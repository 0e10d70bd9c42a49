// Properties of the functions that work on messages in memory. Each takes a `Draw`, a build, and one of its subjects.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { toBinary } from "@bufbuild/protobuf";
import { clearExtension, clone, equals, getExtension, hasExtension, setExtension } from "strictproto/runtime";
import { assertSameBytes } from "./binary.ts";
import { expected, fieldValue } from "./expected.ts";
import { drawHolder, drawMessage, extensionsOf } from "./values.ts";

export const objectProperties = {
  "clone gives the same message, and shares nothing"(draw, build, subject) {
    const { model, type } = subject;
    const message = drawMessage(draw, build, subject, { unknown: true });
    const value = expected(model, message);
    const copy = clone(type, value);
    assert.deepEqual(copy, expected(model, message));
    const originals = new Set(objectsIn(value));
    assert.deepEqual(
      [...objectsIn(copy)].filter((object) => originals.has(object)),
      [],
    );
    assert.ok(equals(type, value, clone(type, expected(model, message, true))));
  },

  "equals sees a change in any one member"(draw, build, subject) {
    const { model, type } = subject;
    const [first, second] = [0, 1].map(() => drawMessage(draw, build, subject, { unknown: true }));
    const [value, other] = [expected(model, first), expected(model, second)];
    assert.ok(equals(type, value, expected(model, first, true)));
    for (const { name } of model.members) {
      const changed = { ...value, [name]: other[name] };
      assert.equal(equals(type, value, changed), isDeepStrictEqual(value, changed), name);
      assert.equal(equals(type, changed, value), isDeepStrictEqual(value, changed), name);
    }
  },

  "extensions are read from the peer's bytes, and set to them"(draw, build, subject) {
    for (const entry of extensionsOf(build, subject.model)) {
      const { model, extension } = entry;
      const message = expected(subject.model, drawMessage(draw, build, subject));
      const holder = drawHolder(draw, build, entry);
      const [value, bytes] = [fieldValue(model, holder), toBinary(holder.desc, holder.message)];
      assert.deepEqual(getExtension({ ...message, $unknown: bytes }, extension), value);
      setExtension(message, extension, value);
      assert.deepEqual(getExtension(message, extension), value);
      assert.equal(hasExtension(message, extension), bytes.length > 0);
      const unknown = message.$unknown ?? new Uint8Array(0);
      clearExtension(message, extension);
      assertSameBytes(unknown, Buffer.concat([message.$unknown ?? new Uint8Array(0), bytes]));
    }
  },
};

function* objectsIn(value) {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Uint8Array) return yield value.buffer;
  yield value;
  for (const inner of value instanceof Map ? value.values() : Object.values(value)) yield* objectsIn(inner);
}
