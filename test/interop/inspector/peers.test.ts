import t from "tap";
import { ALL_TEXT, FILES, OLD_TEXT } from "../../inspector/schemas.ts";
import { cliPath, hex, Project, protocPath, run } from "../../support/project.ts";

t.setTimeout(300_000);
const project = new Project(FILES);
const protoc = (args, input) =>
  project.node([protocPath, "-Iproto", "all.proto", "old.proto", ...args], {
    input: Buffer.from(input),
    encoding: "buffer",
  }).stdout;
protoc(["--include_imports", "-oall.fdset"], "");

const PYTHON = `
import json, sys
from google.protobuf import descriptor_pb2, descriptor_pool, json_format, message_factory
pool = descriptor_pool.DescriptorPool()
files = descriptor_pb2.FileDescriptorSet.FromString(open("all.fdset", "rb").read()).file
for file in files: pool.Add(file)
types = message_factory.MessageFactory(pool).GetMessages([file.name for file in files])
message = types[sys.argv[1]].FromString(sys.stdin.buffer.read())
print(json.dumps([json_format.MessageToJson(message, descriptor_pool=pool), message.SerializeToString().hex()]))
`;

function cli(t, words, input) {
  const args = [...words.split(" "), "--schema", "all.fdset"];
  const { status, stdout, stderr } = project.cli(args, { input: Buffer.from(input), encoding: "buffer" });
  t.strictSame([status, `${stderr}`], [0, ""], words);
  return stdout;
}

for (const [type, text] of [
  ["all.v1.All", ALL_TEXT],
  ["old.Record", OLD_TEXT],
]) {
  const fromProtoc = protoc([`--encode=${type}`], text);

  t.test(`${type}: the JSON is Python's, and encode gives the bytes back`, async (t) => {
    const python = run("/usr/bin/python3", ["-c", PYTHON, type], { cwd: project.dir, input: fromProtoc });
    t.equal(python.stderr, "");
    const [json, fromPython] = JSON.parse(python.stdout);
    t.ok(fromProtoc.length > 20);
    for (const bytes of [fromProtoc, Buffer.from(fromPython, "hex")]) {
      const printed = cli(t, `decode --type ${type}`, bytes);
      // Python never tries fewer than six digits, which the smallest float does not need.
      t.strictSame(JSON.parse(printed), JSON.parse(json.replace("1.4013e-45", "1e-45")));
      t.equal(hex(cli(t, `encode --type ${type}`, printed)), hex(bytes));
    }
    const complete = cli(t, `decode --type ${type} --complete`, fromProtoc);
    t.equal(hex(cli(t, `encode --type ${type} --complete`, complete)), hex(fromProtoc));
  });

  t.test(`${type}: the text format is protoc's, both ways`, async (t) => {
    t.equal(hex(cli(t, `encode --type ${type} --format text`, text)), hex(fromProtoc));
    const printed = cli(t, `decode --type ${type} --format text`, fromProtoc);
    const canonical = (bytes) => `${protoc([`--decode=${type}`], bytes)}`;
    t.equal(canonical(protoc([`--encode=${type}`], printed)), canonical(fromProtoc));
  });
}

t.test("decode | encode in each framing", async (t) => {
  const streams = [
    ["varint", "020801 00 03120161", "--bytes binary --format text"],
    ["varint", "020801 00 03120161", "--bytes base64"],
    ["i32be", "000000020801 00000000", "--bytes hex"],
    ["grpc", "00000000020801 0000000000", "--bytes binary"],
    ["confluent", "00 00000007 00 0801", "--bytes binary", " --schema-id 7"],
    ["confluent", "00 00000007 04 02 00 1001", "--bytes binary", " --schema-id 7", "All.Inner"],
  ];
  for (const [framing, stream, options, more = "", type = "Small"] of streams) {
    const [bytes, form] = [Buffer.from(stream.replaceAll(" ", ""), "hex"), options.split(" ")[1]];
    const input = form === "binary" ? bytes : Buffer.from(`${bytes.toString(form)}\n`);
    const flags = `--type ${type} --framing ${framing} ${options}`;
    t.equal(hex(cli(t, `encode ${flags}${more}`, cli(t, `decode ${flags}`, input))), hex(input));
  }
});

t.test("on a terminal", async (t) => {
  project.write({ "a.bin": Buffer.from([8, 1]), "a.json": "{}" });
  const onTerminal = (words, env) =>
    run("/usr/bin/python3", ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", "node", cliPath, ...words.split(" ")], {
      cwd: project.dir,
      env: { TERM: "xterm", NO_COLOR: "", FDSET_PATH: "all.fdset", ...env },
    }).stdout.replaceAll("\r", "");
  t.equal(onTerminal("decode a.bin --type Small"), '{\n  \x1b[1;34m"id"\x1b[0m: \x1b[33m1\x1b[0m\n}\n');
  t.equal(onTerminal("decode a.bin --type Small", { NO_COLOR: "1" }), '{\n  "id": 1\n}\n');
  t.match(onTerminal("encode a.json --type Small"), /will not write binary to a terminal/);
  t.match(onTerminal("decode --type Small"), /no input/);
});
