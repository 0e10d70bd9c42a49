import { gzipSync } from "node:zlib";
import { lz4Compress, snappyCompress } from "@platformatic/wasm-utils";
import t from "tap";
import { readByteText } from "../../inspector/bytes/byte-text.ts";
import { FrameSplitter } from "../../inspector/bytes/frames.ts";
import { writeHeader } from "../../inspector/bytes/framing.ts";
import { unsnappy } from "../../inspector/kafka/codecs.ts";
import { unlz4 } from "../../inspector/kafka/lz4.ts";
import { parseRaw, rawToJson, rawToText } from "../../inspector/raw.ts";
import { JsonSplitter } from "../../inspector/text/split-json.ts";
import { TextFormatSplitter } from "../../inspector/text/split-text.ts";
import { decodeText } from "../../inspector/text/unicode.ts";

const bytes = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const hex = (data) => Buffer.from(data).toString("hex");

function* pieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}

/** What a splitter hands out, and then its error, which must not depend on how the input arrives. */
function split(t, make, input, show, place) {
  const results = [1, 3, 1000].map((size) => {
    const [splitter, found] = [make(), []];
    try {
      for (const piece of pieces(input, size)) for (const item of splitter.push(piece)) found.push(show(item));
      for (const item of splitter.end()) found.push(show(item));
    } catch (error) {
      found.push(`${place(splitter)}: ${error.message}`);
    }
    return found;
  });
  t.strictSame(results, [results[0], results[0], results[0]]);
  return results[0];
}

t.test("frames", async (t) => {
  const zipped = (data) => `01 ${gzipSync(data).length.toString(16).padStart(8, "0")} ${hex(gzipSync(data))}`;
  const cases = [
    ["none", "", [""]],
    ["none", "00".repeat(201), [/longer than the limit of 200 bytes/]],
    ["varint", "", []],
    ["varint", `02 0801 00 8001 ${"aa".repeat(128)}`, ["0801", "", "aa".repeat(128)]],
    ["varint", "02 0801 03 08", ["0801", /^message 2 at byte offset 3: .* after 1 of the message's 3 bytes/]],
    ["varint", "00 80", ["", /^message 2 at byte offset 1: .* 1 byte of the frame's header/]],
    ["varint", "ff".repeat(11), [/invalid varint/]],
    ["varint", "8080808010", [/claims 4294967296 bytes/]],
    ["i32be", "00000002 0801 00000000", ["0801", ""]],
    ["i32be", "00000000 ffffffff", ["", /offset 4: the frame claims 4294967295 bytes/]],
    ["grpc", `00 00000002 0801 ${zipped(bytes("0802"))}`, ["0801", "0802"]],
    ["grpc", zipped(Buffer.alloc(201)), [/unzips to more than the limit/]],
    ["grpc", "01 00000002 0801", [/not valid gzip/]],
    ["grpc", "08", [/starts with 0 or 1, not with 8/]],
    ["confluent", "00 00000007 00 0801", ["0:0801"]],
    ["confluent", "00 00000007 04 02 8001", ["1,64:"]],
    ["confluent", `01 ${"ab".repeat(16)} 02 02 0801`, ["1:0801"]],
    ["confluent", `01 ${"ab".repeat(15)}`, [/cut off/]],
    ["confluent", "00 00000007 04 02", [/cut off/]],
    ["confluent", "00 00000007 7b 22", [/message indexes is not valid/]],
    ["confluent", "", [/cut off/]],
    ["confluent", "0801", [/magic byte/]],
  ];
  for (const [framing, input, expected] of cases) {
    const show = (frame) => (frame.indexes ? `${frame.indexes}:` : "") + hex(frame.bytes);
    const found = split(
      t,
      () => new FrameSplitter(framing, 200),
      bytes(input),
      show,
      (splitter) => splitter.place,
    );
    same(t, found, expected, `${framing} ${input.slice(0, 30)}`);
  }
  t.equal(hex(writeHeader("confluent", 9, { schemaId: 258, indexes: [0] })), "000000010200");
  t.equal(hex(writeHeader("confluent", 9, { schemaId: 1, indexes: [1, 64] })), "000000000104028001");
});

function same(t, found, expected, name) {
  const matched = found.map((item, at) =>
    expected[at] instanceof RegExp && expected[at].test(item) ? expected[at] : item,
  );
  t.strictSame(matched, expected, name);
}

t.test("hex and base64", async (t) => {
  const read = async (form, text) => {
    let found = "";
    for await (const chunk of readByteText(form, pieces(text, 3))) found += hex(chunk);
    return found;
  };
  const hexes = ["0896fb", "08 96 FB\r\n", "0x0896Fb", "0X08, 0x96,0xfb", "0x8 0x96 0xfb", "08:96:fb", "089\n 6fb"];
  for (const text of [...hexes, "\\x08\\x96\\xfb", "08-96-FB"]) t.equal(await read("hex", text), "0896fb", text);
  for (const text of ["+/8IAQ==", "-_8IAQ", "+/8I\r\n AQ=\n=\n", "+/8=CAE="])
    t.equal(await read("base64", text), "fbff0801");
  await t.rejects(read("hex", "08\n9g"), /line 2, column 2: "g" is not a hex digit/);
  for (const text of ["089", "089\n", "8 96 1"]) await t.rejects(read("hex", text), /odd/);
  await t.rejects(read("hex", "00000000: 0896"), /xxd -p/);
  await t.rejects(read("base64", "CAE*"), /column 4: "\*"/);
  await t.rejects(read("base64", "CJYBA"), /missing or left over/);
});

t.test("text encodings", async (t) => {
  const read = async (data) => {
    let found = "";
    for await (const text of decodeText(pieces(data, 1), "")) found += text;
    return found;
  };
  for (const text of ['{"é😀":1}', '\ufeff{"é😀":1}']) {
    const forms = [Buffer.from(text), Buffer.from(text, "utf16le"), Buffer.from(text, "utf16le").swap16()];
    for (const data of forms) t.equal(await read(data), '{"é😀":1}');
  }
  t.equal(await read(Buffer.from("1")), "1");
  t.equal(await read(Buffer.from("ab\r\n\nc\rd")), "ab\n\nc\nd");
  await t.rejects(read(Buffer.from('{\n"é":1}', "latin1")), /not valid UTF-8 in line 2/);
  const damaged = Buffer.concat([Buffer.from("a日本\n\ufffd\nb"), Buffer.from([0xff, 0x63])]);
  for (let size = 1; size <= damaged.length; size++) {
    let found = "";
    const readAll = async () => {
      for await (const text of decodeText(pieces(damaged, size), "")) found += text;
    };
    await t.rejects(readAll, /not valid UTF-8 in line 3/);
    t.equal(found, "a日本\n\ufffd\nb", `the text before a bad byte, in pieces of ${size}`);
  }
});

t.test("messages in JSON and in the text format", async (t) => {
  const line = (splitter) => splitter.start.line;
  const json = [
    ['{"a":"}\\"\\\\"}\r\n\r\n{\n"b":[{}]}{}', ['{"a":"}\\"\\\\"}', '{\n"b":[{}]}', "{}"]],
    [' [ {} ,\n{"a":1}] []', ["{}", '{"a":1}']],
    ['"1s" 12\ntrue [1,2]', ['"1s"', "12", "true", "1", "2"]],
    ["[{},\n]", ["{}", /^2: invalid JSON at line 2, column 1: expected a value/]],
    ["[{} {}]", ["{}", /expected "," or "]"/]],
    ["[{}", ["{}", /ends before/]],
    ["{}}", ["{}", /column 3/]],
  ];
  for (const [text, expected] of json)
    same(
      t,
      split(t, () => new JsonSplitter(true), text, String, line),
      expected,
      text,
    );
  t.strictSame(
    split(t, () => new JsonSplitter(false), "[1] [2]", String, line),
    ["[1]", "[2]"],
  );
  t.strictSame(
    split(t, () => new TextFormatSplitter(false), "# a note\n# message 1\r\n# message 2\na: 1", String, line),
    ["# message 1\r\n", "# message 2\na: 1"],
  );
  t.strictSame(
    split(t, () => new TextFormatSplitter(false), "\n", String, line),
    [],
  );
  t.strictSame(
    split(t, () => new TextFormatSplitter(true), "", String, line),
    [""],
  );
});

t.test("raw", async (t) => {
  const long = "a".repeat(32);
  const cases = [
    ["089601 08ffffffffffffffffff01", { 1: [150, "18446744073709551615"] }],
    ["1202 6869 1a03 089601 2200", { 2: "hi", 3: { 1: 150 }, 4: "" }],
    [`0a22 0a20${hex(Buffer.from(long))}`, { 1: { 1: long } }],
    ["0a03 010203 1202 fffe", { 1: { base64: "AQID" }, 2: { base64: "//4=" } }],
    [
      "0d cdcccc3d 11 000000000000f03f",
      { 1: { fixed32: 1036831949, float: 0.1 }, 2: { fixed64: "4607182418800017408", double: 1 } },
    ],
    ["0b 1001 0c", { 1: { 2: 1 } }],
  ];
  for (const [input, expected] of cases) t.strictSame(rawToJson(parseRaw(bytes(input))), expected, input);
  t.equal(rawToText(parseRaw(bytes("1a03089601 0d0000803f 1201ff"))), '3 {\n  1: 150\n}\n1: 0x3f800000\n2: "\\xff"\n');
  for (const input of ["0896", "0a05 01", "0d00", "0b", "0c", "00", "0b".repeat(5000)]) {
    t.throws(() => parseRaw(bytes(input)), /not a protobuf message/, input.slice(0, 10));
  }
});

t.test("snappy as Java's producer frames it", async (t) => {
  const blocks = ["ab", "cd"].map((text) => snappyCompress(Buffer.from(text)));
  const framed = blocks.map((block) => block.length.toString(16).padStart(8, "0") + hex(block));
  t.equal(unsnappy(bytes(`82534e4150505900 00000001 00000001 ${framed.join("")}`)).toString(), "abcd");
});

t.test("LZ4 frames", async (t) => {
  const lines = Array.from({ length: 30_000 }, (_, n) => `order ${(n * n) % 9973} ${"x".repeat(n % 300)}`);
  for (const text of ["", "a", lines.join()]) t.ok(unlz4(lz4Compress(Buffer.from(text))).toString() === text);
  // From `lz4 -BX --content-size`.
  const checksummed = bytes(
    "04224d187c4027000000000000001b110000003f616263030008902c20736169642068653046fafe000000002b2d4380",
  );
  t.equal(unlz4(Buffer.from(checksummed)).toString(), `${"abc".repeat(10)}, said he`);
  const stored = "04224d18 4040c0 02000080 6162";
  const unhex = (text) => unlz4(Buffer.from(bytes(text))).toString();
  t.equal(unhex(`${stored} 05000000 000200 1063 00000000`), "abababc", "a match in the block before");
  for (const damaged of ["00", stored, `${stored} 05000000 000300 1063 00000000`, `${stored} 01000000 f0 00000000`]) {
    t.throws(() => unhex(damaged), /damaged or cut off/, damaged);
  }
});
