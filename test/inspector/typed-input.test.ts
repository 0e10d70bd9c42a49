// Input as people save, paste and type it. The commands run in this process, on streams of the test's own.
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import t from "tap";
import { decode } from "../../dist/inspector/decode.js";
import { encode } from "../../dist/inspector/encode.js";
import { bytes, Project } from "../support/project.ts";

const project = new Project({
  "a.proto": 'syntax = "proto3"; message Small { int32 id = 1; string name = 2; double ratio = 3; }',
});
const DEFAULTS = { schema: [project.path("a.proto")], type: "Small", framing: "none", format: "json", bytes: "binary" };

/** What the command prints, and then its warnings and its error, a line each. */
async function outputOf(command, flags, input) {
  const [stdout, problems] = [new PassThrough(), []];
  const terminal = {
    stdin: () => Readable.from([Buffer.from(input)]),
    stdout,
    highlight: (printed) => printed,
    warn: (warning) => problems.push(`warning: ${warning}\n`),
  };
  const printed = text(stdout);
  await command([], { ...DEFAULTS, maxFrameSize: 1000, ...flags }, terminal).catch((error) =>
    problems.push(`${error.name}: ${error.message}\n`),
  );
  stdout.end();
  return (await printed) + problems.join("");
}

t.test("one message on each line", async (t) => {
  const two = '{"id":1}\n{"id":150}\n';
  const cases = [
    [{ bytes: "base64" }, "CAE=\r\n\r\n  \nCJYB", two],
    [{ bytes: "hex" }, "\ufeff08 01\n0x089601\n\n", two],
    [{ bytes: "hex", framing: "confluent" }, "00 00000007 00 0801\n00 00000007 00 089601\n", two],
    [{ bytes: "hex", framing: "varint" }, "02 0801 03 089601\n", two],
    [{ bytes: "hex", count: 1 }, "0801\nnot read\n", '{"id":1}\n'],
    [{ bytes: "hex", format: "text" }, "0801\n0802\n", "# message 1\nid: 1\n# message 2\nid: 2\n"],
    [{ bytes: "binary" }, "", "UsageError: --lines needs --bytes hex or --bytes base64.\n"],
  ];
  for (const [flags, input, expected] of cases)
    t.equal(await outputOf(decode, { ...flags, lines: true }, input), expected);
  t.match(
    await outputOf(decode, { bytes: "hex", lines: true }, "0801\n\n08g1\n0802"),
    /^\{"id":1\}\nInputError: standard input, line 3: .* line 3, column 3: "g" is not a hex digit\.\n$/,
  );
  t.equal(await outputOf(encode, { bytes: "base64", lines: true }, two), "CAE=\nCJYB\n");
  t.match(
    await outputOf(encode, { bytes: "hex", lines: true }, '{"id":1} {}'),
    /^0801\n\nwarning: message 2 has no bytes/,
  );
});

t.test("base64 that goes on after its padding is more than one message", async (t) => {
  t.match(
    await outputOf(decode, { bytes: "base64" }, "CAE=\nCAI=\n"),
    /^InputError: .*line 2, column 1: .*--lines\.\n$/,
  );
  t.equal(await outputOf(decode, { bytes: "base64" }, "CJ\nYB\n"), '{"id":150}\n', "wrapped lines are still one");
  t.equal(await outputOf(decode, { bytes: "base64", framing: "varint" }, "Ag==CAE="), '{"id":1}\n');
});

t.test("text that is read as binary gets a hint", async (t) => {
  const cases = [
    [{}, "089601\n", "hex"],
    [{}, "0801", "hex"],
    [{ type: undefined, raw: true }, "0801", "hex"],
    [{ framing: "grpc" }, "AAAAAAIIAQ==\n", "base64"],
    [{}, Buffer.from("\ufeffCJYB\r\n", "utf16le"), "base64"],
  ];
  for (const [flags, input, form] of cases) t.match(await outputOf(decode, flags, input), `pass --bytes ${form}.`);
  t.notMatch(await outputOf(decode, {}, bytes("12 05 61")), "--bytes", "binary that is cut off");
  t.notMatch(await outputOf(decode, { type: undefined, raw: true }, `\n ${"ab".repeat(16)}`), "--bytes", "a hash");
});

t.test("a gRPC-Web body ends in its trailers", async (t) => {
  const body = (trailers) =>
    Buffer.concat([bytes("00 00000002 0801 80 000000"), Buffer.of(trailers.length), Buffer.from(trailers)]);
  t.equal(await outputOf(decode, { framing: "grpc" }, body("grpc-status:0\r\n")), '{"id":1}\n');
  t.match(
    await outputOf(decode, { framing: "grpc" }, body("Grpc-Status: 5\r\ngrpc-message: no%20order\r\n")),
    /^\{"id":1\}\nwarning: .*the call ended with grpc-status 5: no order\n$/,
  );
  t.match(await outputOf(decode, { framing: "grpc" }, body("grpc-status:0\r\n").subarray(0, -3)), "cut off");
});

t.test("encode names what is not JSON", async (t) => {
  const cases = [
    ['{"ratio": NaN}', 'JSON has no bare NaN: write "NaN", in quotes'],
    ['{"ratio": -Infinity}', 'write "-Infinity", in quotes'],
    ['// an order\n{"id": 1}', "This is a comment"],
    ['/* an order */ {"id": 1}', "This is a comment"],
    ['# an order\n{"id": 1}', "This is a comment"],
    ['{\n  "id": 1 // why\n}', /line 2, column 11.*This is a comment/],
    ['```json\n{"id": 1}\n```', "This is a Markdown fence"],
  ];
  for (const [input, expected] of cases) t.match(await outputOf(encode, {}, input), expected, input);
});
