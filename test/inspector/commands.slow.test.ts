import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { bytes, cliPath, Project, run } from "../support/project.ts";
import { FILES } from "./schemas.ts";

const project = new Project(FILES);
const cli = (words, input) => project.cli(words.split(" "), { input });
const SMALL = "--schema proto --type Small";

t.test("a corrupt stream prints what came before, and then the place", async (t) => {
  t.strictSame(cli(`decode ${SMALL} --framing varint`, bytes("020801 021801 021205 020804")), {
    status: 1,
    stdout: '{"id":1}\n{}\n',
    stderr:
      "warning: standard input: message 2 at byte offset 3: all.v1.Small has an unknown field 3. Is this the right type, and the right version of the schema?\n" +
      "error: standard input: message 3 at byte offset 6: all.v1.Small.name: the value is cut off, at byte 2.\n",
  });
});

t.test("each message is printed as it arrives, and --count does not wait for the end", async (t) => {
  const child = spawn(process.execPath, [cliPath, ..."decode --raw --framing varint --count 2".split(" ")]);
  for (const id of [1, 2]) {
    child.stdin.write(Buffer.from([2, 8, id]));
    t.equal(`${await once(child.stdout, "data")}`, `{"1":${id}}\n`);
  }
  t.strictSame(await once(child, "exit"), [0, null]);
});

t.test("head ends an endless stream quietly", async (t) => {
  const script = `node "${cliPath}" decode --raw --framing varint /dev/zero | head -1`;
  t.strictSame(run("bash", ["-o", "pipefail", "-c", script]), { status: 0, stdout: "{}\n", stderr: "" });
});

t.test("control characters are escaped", async (t) => {
  const text = Buffer.from("\x1b[2J\x7f\x9b\u202e");
  const { stdout } = cli(`decode ${SMALL}`, Buffer.from([0x12, text.length, ...text]));
  t.equal(stdout, '{"name":"\\u001b[2J\\u007f\\u009b\\u202e"}\n');
});

t.test("an Any of an unknown type", async (t) => {
  const input = bytes("920209 0a03782f59 12020801");
  t.match(cli("decode --schema proto --type All", input), {
    status: 1,
    stderr: /any\[0\]: "x\/Y" is not in the schemas/,
  });
});

t.test("encode says where its input is wrong", async (t) => {
  t.match(cli(`encode ${SMALL} --framing varint --bytes hex`, '{"id":1}\n\n  {"id":2,}\n'), {
    status: 1,
    stdout: /^020801\n$/,
    stderr: /message 2 at line 3: .*line 3, column 11/,
  });
  t.match(cli(`encode ${SMALL}`, '[{"id":1},{"id":2}]'), { status: 1, stdout: /^$/, stderr: /holds one message/ });
  t.match(cli(`encode ${SMALL}`, "id: 1"), { status: 1, stderr: /--format text/ });
  t.match(cli(`encode ${SMALL} --complete`, '{"id":1}'), { status: 1, stderr: /"name" is missing/ });
  t.match(cli("encode --schema proto --type Record", "{}"), { status: 1, stderr: /Record.id: a required field/ });
});

t.test("wrong usage", async (t) => {
  const cases = [
    ["decode --schema proto", /--type/],
    ["decode --raw --type A", /cannot be used with/],
    ["decode --raw --tls-ca a.pem", /--tls-ca needs --kafka/],
    ["decode --raw --max-frame-size lots", /such as 256MiB/],
    ["encode --type A --framing confluent", /--schema-id/],
  ];
  for (const [words, stderr] of cases) t.match(cli(words, ""), { status: 2, stderr }, words);
});
