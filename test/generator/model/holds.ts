import { isDeepStrictEqual } from "node:util";
import * as rt from "strictproto/runtime";
import { hex } from "../../support/project.ts";

export const proto3 = (body, name = "s") => `syntax = "proto3"; package ${name}; ${body}`;

/** `value` makes the same round trip in every format, and on the wire looks like `json` under default settings. */
export function holds(t, Type, value, json, Plain) {
  const same = (actual, what) => t.ok(isDeepStrictEqual(actual, value), `${Type.typeName}: ${what}`, { actual, value });
  const bytes = Type.encode(value);
  same(Type.decode(bytes), "binary");
  t.equal(Type.size(value), bytes.length, "size");
  t.strictSame(rt.toJson(Type, value), json, "JSON");
  same(rt.fromJson(Type, json), "from JSON");
  same(rt.fromJsonString(Type, rt.toJsonString(Type, value, { complete: true }), { complete: true }), "complete JSON");
  same(rt.fromText(Type, rt.toText(Type, value)), "text");
  same(rt.clone(Type, value), "clone");
  t.ok(rt.equals(Type, value, Type.decode(bytes)), "equals");
  if (Plain === undefined) return;
  t.equal(hex(bytes), hex(Plain.encode(rt.fromJson(Plain, json))), "the bytes of default settings");
  t.equal(rt.toText(Type, value), rt.toText(Plain, Plain.decode(bytes)), "the text of default settings");
  t.notOk(rt.equals(Type, value, Type.decode(new Uint8Array(0))), "differs from an empty message");
}
