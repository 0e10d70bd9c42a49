// The data that errors carry, and the limit `maxValues`.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createRegistry,
  DecodeError,
  decodeDelimitedAll,
  decodeDelimitedStream,
  EncodeError,
  fromJson,
  getExtension,
} from "strictproto/runtime";
import t from "tap";
import { spanBatch } from "../../bench/peers/traffic.ts";
import { bytes, load, Project, root } from "../../support/project.ts";
import { blank, wireTypes } from "../../support/wire.ts";

const { Scalars, Lists, Tree, Holder } = await wireTypes();

function dataOf(call) {
  try {
    call();
  } catch ({ code, path, position }) {
    return position ? [code, path, position.offset] : [code, path];
  }
  return "no error";
}

t.test("a DecodeError has a code, a path and an offset in the input", async (t) => {
  const table = [
    [Scalars, "18 01 72 05 61", ["truncated", ["string"], 4]],
    [Scalars, "18 01 72 01 ff", ["utf8", ["string"], 4]],
    [Scalars, "18 01 0f", ["malformed", ["double"], 3]],
    [Tree, "1200 1203 3a01ff", ["utf8", ["children", 1, "text"], 6]],
    [Tree, "1a08 0a016b 1203 3a01ff", ["utf8", ["named", "k", "text"], 9]],
    [Tree, "4a04 0807 1080", ["truncated", ["secrets", "[REDACTED]"], 6]],
    [Holder, "1202 0801 3801", ["required", ["pairs", 0, "b"], 4]],
    [Holder, "3801 0a00 3801", ["required", ["pair", "a"], 4]],
    // After two occurrences have merged, offsets still count in the caller's bytes.
    [Tree, "0a00 2801 0a00 1203 3a01ff", ["utf8", ["children", 0, "text"], 10]],
    [Tree, "0a00 2801 0a03 3a01ff", ["utf8", ["child", "text"], 8]],
  ];
  for (const [Type, input, expected] of table) {
    t.strictSame(
      dataOf(() => Type.decode(bytes(input))),
      expected,
      input,
    );
  }
  t.strictSame(
    dataOf(() => Tree.decode(bytes("0a02 0a00"), { maxDepth: 1 })),
    ["maxDepth", ["child", "child"], 3],
  );
  t.strictSame(
    dataOf(() => decodeDelimitedAll(Tree, bytes("00 03 3a01ff"))),
    ["utf8", ["text"], 4],
  );
  t.strictSame(
    dataOf(() => decodeDelimitedAll(Tree, bytes("00 03 3a"))),
    ["truncated", [], 1],
  );
});

t.test("an EncodeError has a code and a path", async (t) => {
  const cyclic = blank(Tree);
  cyclic.child = cyclic;
  const encode = (Type, changes) => dataOf(() => Type.encode(blank(Type, changes)));
  t.strictSame(encode(Lists, { uint32: [1, -1] }), ["invalid", ["uint32", 1]]);
  t.strictSame(encode(Holder, { modes: new Map([[7, "UP"]]) }), ["invalid", ["modes", 7]]);
  t.strictSame(encode(Holder, { named: new Map([["0", { a: 1 }]]) }), ["required", ["named", "0", "b"]]);
  t.strictSame(encode(Scalars, { string: "\ud800" }), ["utf8", ["string"]]);
  t.strictSame(encode(Tree, { pick: { case: "other" } }), ["invalid", ["pick"]]);
  t.equal(encode(Tree, cyclic)[0], "cyclic");
});

t.test("a 64-bit key is a string in the path, so that an error can be logged as JSON", async (t) => {
  const { Wide } = await load('syntax = "proto3"; message Wide { map<int64, string> names = 1; }');
  const calls = [
    () => Wide.encode({ names: new Map([[5n, 1]]) }),
    () => Wide.decode(bytes("0a05 0805 1201ff")),
    () => fromJson(Wide, { names: { 5: 1 } }),
  ];
  t.equal(JSON.stringify(calls.map((call) => dataOf(call)[1])), JSON.stringify(Array(3).fill(["names", "5"])));
});

t.test("the errors can be made from a text alone, and subclassed", async (t) => {
  const { message, code, path, position } = new DecodeError("text");
  t.strictSame([message, code, path, position], ["text", "invalid", [], undefined]);
  t.equal(new EncodeError("text", { cause: 1 }).cause, 1);
  class Mine extends DecodeError {}
  const checks = [new Mine() instanceof DecodeError, new Mine() instanceof Mine, new DecodeError() instanceof Mine];
  t.strictSame(checks, [true, true, false]);
  t.notOk([new EncodeError(), new Error(), { name: "DecodeError" }, null, 1].some((v) => v instanceof DecodeError));
});

t.test("instanceof holds between two copies of the runtime", async (t) => {
  const project = new Project();
  cpSync(join(root, "dist/runtime/wire/errors.js"), project.path("errors.js"));
  const other = await project.import("errors.js");
  t.not(other.DecodeError, DecodeError);
  t.ok(new other.DecodeError() instanceof DecodeError && new EncodeError() instanceof other.EncodeError);
  t.notOk(new other.EncodeError() instanceof DecodeError);
});

/** The smallest `maxValues` that lets the call pass. */
function valuesIn(decode) {
  let maxValues = 0;
  while (dataOf(() => decode({ maxValues }))[0] === "maxValues") maxValues++;
  decode({ maxValues });
  return maxValues;
}

const limits = await load(`
  syntax = "proto2";
  message Root { repeated Item items = 1; optional Root next = 2; repeated bytes blobs = 3; extensions 9; }
  message Item { map<int32, int32> a = 1; map<int32, int32> b = 2; map<int32, int32> c = 3; }
  extend Root { repeated Item more = 9; }`);
const { Root } = limits;

t.test("maxValues counts messages, lists, maps and byte arrays, present or not", async (t) => {
  // A Tree is itself, a list, two maps and bytes.
  const table = [
    [Tree, "", 5],
    [Tree, "2801 3a0161 420101 4a0408011001", 5],
    [Tree, "0a00 1200 1200", 20],
    [Tree, "1a03 0a016b", 10],
    [Tree, "0a00 0a00 0a00 1200", 15],
    [Root, "1a00 1a00", 5],
  ];
  for (const [Type, input, expected] of table) {
    t.equal(
      valuesIn((options) => Type.decode(bytes(input), options)),
      expected,
      input,
    );
  }
  t.equal(
    valuesIn((options) => decodeDelimitedAll(Tree, bytes("00 00 00"), options)),
    15,
    "all of one input together",
  );
  await t.rejects(decodeDelimitedStream(Tree, [bytes("00")], { maxValues: 4 }).next(), { code: "maxValues" });
  const stream = decodeDelimitedStream(Tree, [bytes("00 00")], { maxValues: 5 });
  t.strictSame([(await stream.next()).done, (await stream.next()).done], [false, false], "a stream's messages each");
  t.throws(
    () => Tree.decode(bytes(""), { maxValues: 4 }),
    new DecodeError("wire3.Tree: more values than maxValues, 4"),
  );
  for (const maxValues of [Number.NaN, -1]) t.throws(() => Tree.decode(bytes(""), { maxValues }), /a valid maxValues/);
});

t.test("maxValues covers extensions", async (t) => {
  const input = bytes("4a00".repeat(10));
  const registry = createRegistry(limits);
  t.equal(
    valuesIn((options) => Root.decode(input, { ...options, registry })),
    3 + 2 + 10 * 4,
  );
  t.equal(
    valuesIn((options) => getExtension(Root.decode(input), registry.getExtension("more"), options)),
    2 + 10 * 4,
  );
});

t.test("maxValues holds for code generated by 0.1.0", async (t) => {
  const old = readFileSync(join(root, "test/release/0.1.0/gen/shop/v1/scalars.pb.ts"), "utf8");
  const { Lists } = await new Project({ "old.pb.ts": old }).import("old.pb.ts");
  const lists = Object.values(Lists.decode(bytes(""))).filter((value) => typeof value === "object");
  t.equal(
    valuesIn((options) => Lists.decode(bytes(""), options)),
    1 + lists.length,
  );
});

t.test("under the handlers' default, 4 MiB of spans pass and 4 MiB of empty messages stop early", async (t) => {
  const [SIZE, maxValues] = [4 << 20, 1_000_000];
  const { SpanBatch } = await load(readFileSync(join(root, "proto/bench/traffic.proto"), "utf8"));
  const part = SpanBatch.encode(fromJson(SpanBatch, spanBatch(100)));
  const parts = Math.ceil(SIZE / part.length);
  t.equal(
    SpanBatch.decode(Buffer.concat(Array(parts).fill(part)), { maxValues: maxValues / 3 }).spans.length,
    parts * 100,
  );

  const empties = Buffer.alloc(SIZE, "0a00", "hex");
  t.strictSame(
    dataOf(() => Root.decode(empties, { maxValues })),
    ["maxValues", ["items", 249_999], 500_000],
  );
  const [code, , offset] = dataOf(() => Root.decode(Buffer.concat([bytes("1200 1200"), empties]), { maxValues }));
  t.strictSame([code, offset < 510_000], ["maxValues", true], "also while merging");
});
