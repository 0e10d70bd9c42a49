import { runInNewContext } from "node:vm";
import { MessageChannel } from "node:worker_threads";
import { EncodeError } from "strictproto/runtime";
import t from "tap";
import { bytes, hex, load } from "../../support/project.ts";
import { blank, wireTypes } from "../../support/wire.ts";

const { Scalars, Lists, Tree, Holder } = await wireTypes();

t.test("a value that does not fit is named, by encode, size and encodeInto", async (t) => {
  const missing = "a required field is missing: expected";
  const table = [
    [Scalars, { int32: 1.5 }, ".int32: 1.5 is not an int32"],
    [Scalars, { int32: Number.NaN }, ".int32: NaN is not an int32"],
    [Scalars, { sint32: 2 ** 31 }, ".sint32: 2147483648 is not an sint32"],
    [Scalars, { uint32: -1 }, ".uint32: -1 is not a uint32"],
    [Scalars, { fixed32: 1n }, ".fixed32: 1n is not a fixed32"],
    [Scalars, { int64: 0 }, ".int64: 0 is not an int64 bigint"],
    [Scalars, { int64: 2n ** 63n }, ".int64: 9223372036854775808n is not an int64 bigint"],
    [Scalars, { fixed64: -1n }, ".fixed64: -1n is not a fixed64 bigint"],
    [Scalars, { float: 1e39 }, ".float: 1e+39 is not a float"],
    [Scalars, { double: "0" }, '.double: "0" is not a double'],
    [Scalars, { bool: 0 }, ".bool: 0 is not a bool"],
    [Scalars, { string: undefined }, `.string: ${missing} a string`],
    [Scalars, { string: "a\ud800" }, '.string: "a\\ud800" is not well-formed Unicode'],
    [Scalars, { bytes: [] }, ".bytes: an array is not a Uint8Array"],
    [Scalars, { color: "RED" }, '.color: "RED" is not a value of wire3.Color'],
    [Scalars, { last: null }, ".last: null is not an int32"],
    [Lists, { uint32: [1, 2, -1] }, ".uint32[2]: -1 is not a uint32"],
    [Lists, { int32: [...Array(300).fill(1), 0.5] }, ".int32[300]: 0.5 is not an int32"],
    [Lists, { double: Array(1) }, `.double[0]: ${missing} a double`],
    [Lists, { string: "ab" }, '.string: "ab" is not an array'],
    [Tree, { child: [] }, ".child: an array is not a message"],
    [Tree, { children: [blank(Tree), {}] }, `.children[1].children: ${missing} an array`],
    [Tree, { named: {} }, ".named: an object is not a Map"],
    [Tree, { named: new Map([["k", blank(Tree, { weight: "1" })]]) }, '.named["k"].weight: "1" is not an int32'],
    [Tree, { pick: { case: "middle", value: 1 } }, '.pick: "middle" is not a case of the oneof'],
    [Tree, { pick: { case: "right" } }, `.right: ${missing} an int32`],
    [Tree, { secrets: new Map([[4711n, -4711]]) }, ".secrets[REDACTED]: [REDACTED] is not a uint32"],
    [Tree, { $unknown: "x" }, ': "x" is not a Uint8Array in $unknown'],
    [Holder, { level: 1 }, ".level: 1 is not a value of wire2.Level"],
    [Holder, { pair: { a: 1 } }, `.pair.b: ${missing} an int32`],
  ];
  const target = new Uint8Array(1000);
  for (const [Type, changes, text] of table) {
    for (const call of [Type.encode, Type.size, (message) => Type.encodeInto(message, target)]) {
      t.throws(() => call(blank(Type, changes)), new EncodeError(Type.typeName + text), text);
    }
  }
  t.ok(
    target.every((byte) => byte === 0),
    "a failed encodeInto leaves its target alone",
  );
  t.equal(hex(Tree.encode(blank(Tree, { weight: 1 }))), "2801", "the next encode is undisturbed");
});

t.test("a cycle is an error, and a shared value is not", async (t) => {
  const [first, second] = [blank(Tree), blank(Tree)];
  first.child = blank(Tree, { children: [second] });
  second.named.set("back", first.child);
  t.throws(() => Tree.encode(first), {
    name: "EncodeError",
    message: /^wire3\.Tree\.child\..*: the message is cyclic$/,
  });
  const leaf = blank(Tree);
  t.equal(hex(Tree.encode(blank(Tree, { child: blank(Tree, { child: leaf }), children: [leaf] }))), "0a020a001200");
});

t.test("lengths are right on both sides of every threshold", async (t) => {
  const varint = (n) => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >> 7)]);
  const record = (tag, body) => Buffer.concat([Buffer.from([tag, ...varint(body.length)]), body]);
  for (const length of [1, 16, 17, 28, 29, 123, 126, 127, 128, 16378, 16383, 16384, 33000, 2 ** 21]) {
    for (const [key, tag, unit] of [
      ["text", 0x3a, "a"],
      ["text", 0x3a, "語"],
      ["data", 0x42, "b"],
    ]) {
      const content = Buffer.from(unit.repeat(length));
      const leaf = blank(Tree, { [key]: key === "text" ? content.toString() : content });
      const message = Object.freeze(blank(Tree, { child: blank(Tree, { child: leaf }), children: [leaf], weight: 1 }));
      const inner = record(tag, content);
      const expected = Buffer.concat([record(0x0a, record(0x0a, inner)), record(0x12, inner), bytes("2801")]);
      const target = new Uint8Array(expected.length + 2).fill(0xee);
      const decoded = Tree.decode(expected).children[0][key];
      const results = [
        expected.equals(Tree.encode(message)),
        Tree.size(message) === expected.length,
        Tree.encodeInto(message, target.subarray(1)) === expected.length,
        expected.equals(target.subarray(1, -1)) && target[0] === 0xee && target.at(-1) === 0xee,
        content.equals(Buffer.from(decoded)),
      ];
      t.strictSame(results, [true, true, true, true, true], `${length} of ${unit}`);
    }
  }
  const tooShort = new EncodeError("wire3.Tree: needs a Uint8Array of 2 bytes");
  t.throws(() => Tree.encodeInto(blank(Tree, { weight: 1 }), new Uint8Array(1)), tooShort);
});

t.test("an encode inside another disturbs neither", async (t) => {
  const outer = {
    ...blank(Tree, { weight: 1 }),
    get data() {
      t.throws(() => Tree.encode({}), EncodeError);
      return Tree.encode(blank(Tree, { weight: 2 }));
    },
  };
  t.equal(hex(Tree.encode(outer)), "280142022802");
});

t.test("a result is never changed by a later call or by a transfer", async (t) => {
  const results = Array.from({ length: 5000 }, (_, weight) => Tree.encode(blank(Tree, { weight, text: "padding" })));
  const { port1 } = new MessageChannel();
  try {
    port1.postMessage(results[4999], [results[4999].buffer]);
  } catch (error) {
    t.equal(error.name, "DataCloneError", "newer versions of Node refuse, as they do for a small Buffer");
  }
  port1.close();
  Tree.size(blank(Tree, { text: "x".repeat(500) }));
  t.ok(results.slice(0, -1).every((result, weight) => Tree.decode(result).weight === weight));
  t.equal(results[0].constructor, Uint8Array);
});

t.test("decoded bytes are a copy, also of a Buffer", async (t) => {
  for (const length of [3, 100, 5000]) {
    const input = Buffer.from(Tree.encode(blank(Tree, { data: Buffer.alloc(length, 1) })));
    const { data } = Tree.decode(input);
    input.fill(0);
    t.strictSame(data, new Uint8Array(length).fill(1));
  }
});

t.test("many bytes in one input each keep their own content", async (t) => {
  const lengths = [0, 1, 32, 41, 700, 3, 4096, 4097, 20, 2048, 2048, 5];
  const children = [...lengths, ...lengths].map((length, index) =>
    blank(Tree, { data: new Uint8Array(length).fill(index) }),
  );
  const input = Tree.encode(blank(Tree, { children }));
  const decoded = Tree.decode(input).children;
  input.fill(0xff);
  decoded[3].data.fill(0xee);
  children[3].data.fill(0xee);
  t.strictSame(decoded, children);
});

t.test("the functions work detached, and on values from another realm", async (t) => {
  const trees = [1, 2].map((weight) => blank(Tree, { child: blank(Tree, { child: blank(Tree, { weight }) }) }));
  t.strictSame(trees.map(Tree.encode).map(Tree.decode), trees);
  t.strictSame(trees.map(Tree.size), [6, 6]);
  const foreign = runInNewContext("({ data: new Uint8Array([7]), secrets: new Map([[1n, 2]]) })");
  t.equal(hex(Tree.encode(blank(Tree, foreign))), "4201074a0408011002");
});

t.test("a lone surrogate is found in long text, where U+FFFD itself is fine", async (t) => {
  const { Note } = await load('syntax = "proto3"; message Note { string text = 1; }');
  const long = "語🚀я".repeat(200);
  for (const text of [`\ud800${long}`, `${long}\udc00${long}`, `${long}\ud83d`]) {
    t.throws(() => Note.encode({ text }), { name: "EncodeError", code: "utf8" });
  }
  for (const text of [long, `${long}\ufffd`]) t.strictSame(Note.decode(Note.encode({ text })), { text });
});
