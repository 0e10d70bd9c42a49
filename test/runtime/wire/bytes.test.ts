// Tables of bytes, from the encoding guide at protobuf.dev.
import { DecodeError, fieldsOf } from "strictproto/runtime";
import t from "tap";
import { bytes, hex } from "../../support/project.ts";
import { blank, wireTypes } from "../../support/wire.ts";

const { Scalars, Lists, Tree, Holder, Pair } = await wireTypes();

const fails = (t, Type, input, message, options) =>
  t.throws(() => Type.decode(bytes(input), options), new DecodeError(message), `${input.slice(0, 40)}: ${message}`);

t.test("each value has its bytes, both ways", async (t) => {
  const table = [
    [Scalars, "double", -0, "09 0000000000000080"],
    [Scalars, "double", 1.5, "09 000000000000f83f"],
    [Scalars, "float", Number.NEGATIVE_INFINITY, "15 000080ff"],
    [Scalars, "int32", 150, "18 9601"],
    [Scalars, "int32", -1, "18 ffffffffffffffffff01"],
    [Scalars, "uint32", 2 ** 32 - 1, "20 ffffffff0f"],
    [Scalars, "sint32", -(2 ** 31), "28 ffffffff0f"],
    [Scalars, "fixed32", 2 ** 32 - 2, "35 feffffff"],
    [Scalars, "sfixed32", -2, "3d feffffff"],
    [Scalars, "int64", -(2n ** 63n), "40 80808080808080808001"],
    [Scalars, "int64", 2n ** 32n, "40 8080808010"],
    [Scalars, "uint64", 2n ** 64n - 1n, "48 ffffffffffffffffff01"],
    [Scalars, "sint64", -(2n ** 63n), "50 ffffffffffffffffff01"],
    [Scalars, "sint64", 2n ** 31n, "50 8080808010"],
    [Scalars, "fixed64", 2n ** 64n - 2n, "59 feffffffffffffff"],
    [Scalars, "sfixed64", -2n, "61 feffffffffffffff"],
    [Scalars, "bool", true, "68 01"],
    [Scalars, "string", "\ufeffé\ufffd🚀", "72 0c efbbbf c3a9 efbfbd f09f9a80"],
    [Scalars, "bytes", bytes("00ff"), "7a 02 00ff"],
    [Scalars, "color", "COLOR_BELOW", "8001 ffffffffffffffffff01"],
    [Scalars, "color", 7, "8001 07"],
    [Scalars, "last", 0, "f8ffffff0f 00"],
    [Lists, "double", [1.5], "0a 08 000000000000f83f"],
    [Lists, "float", [1, -2], "12 08 0000803f 000000c0"],
    [Lists, "int32", [1, 300, -1, 70000], "1a 10 01 ac02 ffffffffffffffffff01 f0a204"],
    [Lists, "uint32", [2 ** 31, 1], "22 06 8080808008 01"],
    [Lists, "sint32", [0, -1, 2 ** 31 - 1], "2a 07 00 01 feffffff0f"],
    [Lists, "fixed32", [1], "32 04 01000000"],
    [Lists, "int64", [1n, 128n], "42 03 01 8001"],
    [Lists, "bool", [true, false], "6a 02 0100"],
    [Lists, "string", ["", "a"], "7200 720161"],
    [Lists, "color", ["COLOR_RED", 9], "7a 02 0109"],
    [Tree, "pick", { case: "right", value: 0 }, "30 00"],
    [Tree, "named", new Map([["__proto__", blank(Tree)]]), "1a 0d 0a09 5f5f70726f746f5f5f 1200"],
    [Holder, "part", { x: 1, y: undefined }, "33 0801 34"],
  ];
  for (const [Type, key, value, encoded] of table) {
    const message = blank(Type, { [key]: value });
    t.equal(hex(Type.encode(message)), hex(bytes(encoded)), `${key} writes ${encoded}`);
    t.strictSame(Type.decode(bytes(encoded)), message, `${key} reads ${encoded}`);
  }
  t.ok(Object.is(Scalars.decode(bytes("09 0000000000000080")).double, -0));
  t.equal(Scalars.encode(blank(Scalars)).length, 0, "zero values without presence are left out");
  t.equal(hex(Tree.encode(blank(Tree, { weight: 1, pick: { case: "right", value: 2 } }))), "28013002", "by number");
});

t.test("other legal spellings read the same", async (t) => {
  t.strictSame(Lists.decode(bytes("1801 1a020203 1804")).int32, [1, 2, 3, 4], "packed and not");
  t.equal(Scalars.decode(bytes("1801 1802")).int32, 2, "the last one wins");
  t.equal(Scalars.decode(bytes("68 8080808010")).bool, true, "a bool in the high half");
  t.equal(Scalars.decode(bytes("20 ffffffffffffffffff01")).uint32, 2 ** 32 - 1, "a wide value is truncated");
  t.equal(Scalars.decode(Scalars.encode(blank(Scalars, { color: "COLOR_CRIMSON" }))).color, "COLOR_RED", "an alias");
  t.strictSame(
    Tree.decode(bytes("4a00 4a04 1005 0802")).secrets,
    new Map([
      [0n, 0],
      [2n, 5],
    ]),
    "entries in any form",
  );
  t.equal(Holder.decode(bytes("52 01 ff")).text, "\ufffd", "proto2 does not validate UTF-8");
});

t.test("a message that occurs twice is merged", async (t) => {
  const tree = Tree.decode(bytes("0a06 2801 0a02 2807  2809  0a07 3a0161 0a02 1200"));
  t.match(tree, { weight: 9, child: { weight: 1, text: "a", child: { weight: 7, children: [{ weight: 0 }] } } });
  t.match(Tree.decode(bytes("2202 2801 2203 3a0161")).pick, { case: "left", value: { weight: 1, text: "a" } });
  t.match(
    Tree.decode(bytes("2202 2801 3001 2203 3a0161")).pick,
    { value: { weight: 0, text: "a" } },
    "not across cases",
  );
  t.strictSame(Holder.decode(bytes("33 0801 34 33 1002 34")).part, { x: 1, y: 2 }, "groups too");
  t.strictSame(
    Holder.decode(bytes("1a08 1202 0801 1202 1002")).named,
    new Map([["", { a: 1, b: 2 }]]),
    "and in an entry",
  );
  t.equal(hex(Tree.decode(bytes("0a02 7801 0a02 7802")).child.$unknown), "78017802");
});

t.test("required fields are checked once merging is complete", async (t) => {
  const missing = "a required field is missing";
  t.strictSame(Holder.decode(bytes("0a02 0801 0a02 1002")).pair, { a: 1, b: 2 });
  t.strictSame(Holder.decode(bytes("2202 0801 2802")).pick, { case: "pickedLevel", value: "HIGH" }, "a replaced case");
  t.strictSame(
    Holder.decode(bytes("2202 0801 2809 2202 1002")).pick.value,
    { a: 1, b: 2 },
    "an unknown value replaces none",
  );
  fails(t, Pair, "0801", `wire2.Pair.b: ${missing}`);
  fails(t, Holder, "0a02 0801 0a02 0802", `wire2.Holder.pair.b: ${missing}`);
  fails(t, Holder, "1204 08011002 1202 1002", `wire2.Holder.pairs[1].a: ${missing}`);
  fails(t, Holder, "1a03 0a016b", `wire2.Holder.named["k"].a: ${missing}`);
});

t.test("a closed enum's unnamed numbers are unknown fields", async (t) => {
  const holder = Holder.decode(bytes("3801 3809 4203 010902 4a04 0801 1009"));
  t.match(holder, { level: "LOW", levels: ["LOW", "HIGH"] });
  t.equal(holder.levels.length + holder.modes.size, 2);
  t.equal(hex(holder.$unknown), "380940094a0408011009");
});

t.test("unknown fields survive decode, spread and encode", async (t) => {
  const unknown = "a00101 a9010102030405060708 b2010161 bb01 0801 bc01 c50101020304 2a00";
  const tree = Tree.decode(bytes(`2801 ${unknown}`));
  t.equal(hex(Tree.encode({ ...tree, weight: 2 })), hex(bytes(`2802 ${unknown}`)));
  t.notOk("$unknown" in Tree.decode(bytes("2801")), "the key is only there when needed");
  const nested = Tree.decode(bytes("7801 0a02 7802 7803"));
  t.strictSame([hex(nested.$unknown), hex(nested.child.$unknown)], ["78017803", "7802"]);
});

t.test("declared defaults can be read, and are never filled in", async (t) => {
  const defaults = Object.fromEntries(fieldsOf(Holder).map((field) => [field.name, field.defaultValue]));
  t.hasStrict(defaults, { level: "HIGH", text: '"`$' + "{1}` */\n", blob: bytes("01ff"), big: -(2n ** 63n) });
  t.ok(Number.isNaN(defaults.odd));
  t.equal(blank(Holder).level, undefined);
});

t.test("bad input names the cause and the place", async (t) => {
  const cutOff = "the value is cut off, at byte";
  fails(t, Scalars, "18", `wire3.Scalars.int32: ${cutOff} 1`);
  fails(t, Scalars, "09 0102", `wire3.Scalars.double: ${cutOff} 3`);
  fails(t, Scalars, "72 ffffffff07", `wire3.Scalars.string: ${cutOff} 6`);
  fails(t, Scalars, "7a 8180808010 00", `wire3.Scalars.bytes: ${cutOff} 6`);
  fails(t, Tree, "0a02 2880 01", `wire3.Tree.child.weight: ${cutOff} 4`);
  fails(t, Lists, "1a02 0180 1801", `wire3.Lists.int32: ${cutOff} 4`);
  fails(t, Lists, "0a03 010203", `wire3.Lists.double: ${cutOff} 5`);
  fails(t, Scalars, "18 ffffffffffffffffffff01", "wire3.Scalars.int32: invalid varint, at byte 1");
  fails(t, Scalars, "0000", "wire3.Scalars: invalid tag, at byte 1");
  fails(t, Scalars, "1e", "wire3.Scalars.int32: invalid tag, at byte 1");
  fails(t, Holder, "33 0801", "wire2.Holder.part: the group has no end");
  fails(t, Holder, "33 3c", "wire2.Holder.part (field 7): invalid tag, at byte 2");
  const padding = hex(Buffer.from("検査".repeat(9)));
  for (const invalid of ["ff", "c080", "e08080", "eda080", "f4908080", "f8888080", "e3", "e341e3"]) {
    for (const text of [invalid, padding + invalid, invalid + padding]) {
      fails(t, Lists, `7200 72${hex([text.length / 2])}${text}`, "wire3.Lists.string[1]: invalid UTF-8");
    }
  }
  t.throws(() => Tree.decode(new ArrayBuffer(0)), new DecodeError("wire3.Tree: needs a Uint8Array"));
});

t.test("nesting is limited, in unknown groups too", async (t) => {
  const chain = (depth) => (depth === 0 ? blank(Tree) : blank(Tree, { child: chain(depth - 1) }));
  const tooDeep = { name: "DecodeError", message: /nested deeper than maxDepth/ };
  t.ok(Tree.decode(Tree.encode(chain(100))));
  t.throws(() => Tree.decode(Tree.encode(chain(101))), tooDeep);
  t.ok(Tree.decode(Tree.encode(chain(500)), { maxDepth: 500 }));
  t.throws(() => Tree.decode(bytes("7b".repeat(101) + "7c".repeat(101))), tooDeep);
  t.throws(() => Tree.decode(bytes("7b".repeat(1e5)), { maxDepth: 1e9 }), { name: "DecodeError", message: /too deep/ });
});
