// To keep tsc fast, wide messages get code in parts, and the widest only a table. Both must behave as narrow ones do.
import { equals, fromJsonString, toJsonString } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import t from "tap";
import { bytes, hex, Project } from "../../support/project.ts";

const KINDS = ["int64", "bytes", "Leaf", "repeated sint32", "map<string, Leaf>", "Level", "repeated Leaf", "string"];
const CASES = ["Leaf", "int64", "string", "Level", "google.protobuf.Timestamp"];
const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");

const implicit = (i) => (i % 8 < 2 ? " [features.field_presence = IMPLICIT]" : "");
const messages = (name, size) => `
  message ${name} {
    ${lines(size, (i) => `${KINDS[i % 8]} f${i} = ${4 * i + 1}${implicit(i)};`)}
    oneof pick { ${lines(40, (i) => `${CASES[i % 5]} c${i} = ${i < 20 ? 4 * i + 2 : 5000 + i};`)} }
    int64 big = 6000 [default = -5];
    string loose = 6001 [features.utf8_validation = NONE];
    repeated Level levels = 6002;
  }
  message Strict${name} {
    ${lines(size, (i) => `int32 f${i} = ${i + 1}${i === 69 ? " [features.field_presence = LEGACY_REQUIRED]" : ""};`)}
  }`;

const project = new Project({
  "proto/wide.proto": `
    edition = "2023";
    import "google/protobuf/timestamp.proto";
    enum Level { option features.enum_type = CLOSED; LOW = 1; HIGH = 2; }
    message Leaf { int32 a = 1; int32 b = 2; }
    ${messages("InParts", 80)}
    ${messages("ByTable", 520)}`,
});
await project.generate({ int64: "string" });
const module = await project.import("gen/wide.pb.ts");

t.test("the code compiles under the strict flags, for a target without bigint literals", async (t) => {
  t.strictSame(project.tsc({ target: "es2017", lib: ["esnext"], skipLibCheck: true }), []);
  const code = project.read("gen/wide.pb.ts");
  t.strictSame([code.split("function $result").length - 1, code.split("readByTable").length - 1], [2, 2]);
});

for (const name of ["InParts", "ByTable"]) {
  const [Wide, Strict] = [module[name], module[`Strict${name}`]];

  t.test(`${name}: every field and every case goes both ways`, async (t) => {
    const message = sample(Wide);
    t.strictSame(Wide.decode(Wide.encode(message)), message);
    const values = [{ a: 1 }, "7", "text", "HIGH", "2024-05-17T09:30:00Z"];
    const lost = Array.from({ length: 40 }, (_, i) => JSON.stringify({ [`c${i}`]: values[i % 5] })).filter((json) => {
      const picked = fromJsonString(Wide, json);
      const decoded = Wide.decode(Wide.encode(picked));
      return !equals(Wide, decoded, picked) || toJsonString(Wide, decoded) !== json;
    });
    t.strictSame(lost, []);
  });

  t.test(`${name}: merging, unknown fields and errors work as in a narrow message`, async (t) => {
    const again = (input) => hex(Wide.encode(Wide.decode(bytes(input))));
    t.equal(again(""), "");
    t.equal(again("12020801 1801 12021002 f8ff0f01"), "1204080110021801f8ff0f01");
    t.equal(again("8af70201ff"), "8af70203efbfbd", "a string without validation");
    t.equal(again("92f702020709 7002 7009"), "700290f7020790f702097009", "numbers that a closed enum lacks");
    t.throws(() => Wide.decode(bytes("ea0101ff")), { code: "utf8" });
    t.throws(() => Strict.decode(bytes("0801")), { code: "required", message: /^Strict\w+\.f69: / });
    const message = { ...Wide.decode(bytes("")), pick: { case: "c40", value: 1 } };
    t.throws(() => Wide.encode(message), { message: `${name}.pick: "c40" is not a case of the oneof` });
  });
}
