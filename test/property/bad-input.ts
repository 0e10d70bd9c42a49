// Any input gives a whole, valid message or a DecodeError. Each property takes a `Draw`, a build, and a subject.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { toBinary } from "@bufbuild/protobuf";
import * as ours from "strictproto/runtime";
import { expected } from "./expected.ts";
import { mutateBytes, mutateText } from "./mutations.ts";
import { drawMessage } from "./values.ts";
import { checkFraming, recordsOf, respell } from "./wire.ts";

/** Drawing a message costs more than damaging it. */
const MUTANTS = 10;

export const badInputProperties = {
  "damaged bytes give a whole message or a DecodeError"(draw, build, subject) {
    const { desc, type } = subject;
    const valid = respell(draw, desc, toBinary(desc, drawMessage(draw, build, subject, { unknown: true }).message));
    const options = { registry: build.registry };
    for (const bytes of draw.times(1, MUTANTS, () => mutateBytes(draw, valid))) {
      const decode = () => type.decode(bytes, draw.chance(0.5) ? options : undefined);
      ifAccepted(Buffer.from(bytes).toString("hex"), decode, (value) => {
        checkFraming(desc.fields, bytes);
        assert.deepEqual(type.decode(type.encode(value)), value);
        assert.ok(ours.equals(type, value, ours.clone(type, value)));
        // Not every message has these forms: a Timestamp may be out of range, or the bytes inside an Any damaged.
        unless(ours.EncodeError, () => ours.toJsonString(type, value, options));
        unless(ours.EncodeError, () => ours.toText(type, value, options));
        ours.debugString(type, value, options);
      });
    }
  },

  "bytes that are cut off inside a field are a DecodeError"(draw, build, subject) {
    const { desc, type } = subject;
    const bytes = toBinary(desc, drawMessage(draw, build, subject, { unknown: true, long: draw.chance(0.2) }).message);
    const ends = [0, ...recordsOf(bytes).map(({ end }) => end)];
    const cuts = draw.times(1, MUTANTS, () => [draw.pick(ends) - 1, draw.int(0, bytes.length)]).flat();
    for (const cut of cuts.filter((length) => length > 0 && !ends.includes(length))) {
      // A view, so that reading past its end would find the rest of the message.
      assert.throws(() => type.decode(bytes.subarray(0, cut)), ours.DecodeError, `cut at ${cut} of ${bytes.length}`);
    }
  },

  "damaged JSON gives a whole message or a DecodeError"(draw, build, subject) {
    const { model, type } = subject;
    const options = { registry: build.registry, complete: draw.chance(0.2), ignoreUnknownFields: draw.chance(0.3) };
    const valid = ours.toJsonString(type, expected(model, drawMessage(draw, build, subject)), options);
    for (const text of draw.times(1, MUTANTS, () => mutateText(draw, valid))) {
      const check = (value) => {
        JSON.parse(text.replace(/^\ufeff/, ""));
        assert.ok(ours.equals(type, type.decode(type.encode(value)), value));
        const again = ours.toJsonString(type, value, options);
        assert.equal(ours.toJsonString(type, ours.fromJsonString(type, again, options), options), again);
      };
      const direct = ifAccepted(text, () => ours.fromJsonString(type, text, options), check);
      const parsed = unless(SyntaxError, () => JSON.parse(text));
      const checkAlike = (value) => {
        check(value);
        if (direct) assert.deepEqual(ours.toJson(type, value, options), ours.toJson(type, direct, options));
      };
      if (parsed !== undefined) ifAccepted(text, () => ours.fromJson(type, parsed, options), checkAlike);
    }
  },

  "damaged text gives a whole message or a DecodeError"(draw, build, subject) {
    const { model, type } = subject;
    const options = { registry: build.registry, ignoreUnknownFields: draw.chance(0.3) };
    const valid = ours.toText(type, expected(model, drawMessage(draw, build, subject)), options);
    for (const text of draw.times(1, MUTANTS, () => mutateText(draw, valid))) {
      const check = (value) => {
        assert.ok(isClosed(text), "a string or a bracket is left open");
        assert.deepEqual(type.decode(type.encode(value)), value);
        const again = ours.toText(type, value, options);
        assert.equal(ours.toText(type, ours.fromText(type, again, options), options), again);
      };
      ifAccepted(text, () => ours.fromText(type, text, options), check);
    }
  },
};

function isClosed(text) {
  const marks = text.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#[^\n]*/g, "");
  const count = (mark) => marks.split(mark).length;
  return !/["']/.test(marks) && ["{}", "[]", "<>"].every(([open, close]) => count(open) === count(close));
}

function ifAccepted(input, read, check) {
  try {
    const value = unless(ours.DecodeError, read);
    if (value !== undefined) check(value);
    return value;
  } catch (error) {
    assert.fail(`for the input ${inspect(input, { maxStringLength: 2000 })}\n${error?.stack ?? inspect(error)}`);
  }
}

function unless(Failure, action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
