// Wide messages and oneofs get other code than narrow ones, to keep tsc fast. It must behave the same.
import { equals, fromJsonString, toJsonString } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import t from "tap";
import { bytes, hex, Project } from "../../support/project.ts";

const KINDS = ["int64", "bytes", "Leaf", "repeated sint32", "map<string, Leaf>", "Level", "repeated Leaf", "string"];
const CASES = ["Leaf", "int64", "string", "Level", "google.protobuf.Timestamp"];
const lines = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");

const project = new Project({
  "proto/wide.proto": `
    edition = "2023";
    import "google/protobuf/timestamp.proto";
    enum Level { option features.enum_type = CLOSED; LOW = 1; HIGH = 2; }
    message Leaf { int32 a = 1; int32 b = 2; }
    message Wide {
      ${lines(80, (i) => `${KINDS[i % 8]} f${i} = ${4 * i + 1}${i % 8 < 2 ? " [features.field_presence = IMPLICIT]" : ""};`)}
      oneof pick { ${lines(40, (i) => `${CASES[i % 5]} c${i} = ${i < 20 ? 4 * i + 2 : 1000 + i};`)} }
      int64 big = 2000 [default = -5];
    }
    message Strict {
      ${lines(70, (i) => `int32 f${i} = ${i + 1}${i === 69 ? " [features.field_presence = LEGACY_REQUIRED]" : ""};`)}
    }`,
});
await project.generate();
const { Wide, Strict } = await project.import("gen/wide.pb.ts");

t.test("the code compiles under the strict flags, for a target without bigint literals", async (t) => {
  t.strictSame(project.tsc({ target: "es2017", lib: ["esnext"], skipLibCheck: true }), []);
});

t.test("every field and every case goes both ways", async (t) => {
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

t.test("merging, unknown fields and errors work as in a narrow message", async (t) => {
  t.equal(hex(Wide.encode(Wide.decode(bytes("12020801 1801 12021002 f8ff0f01")))), "1204080110021801f8ff0f01");
  t.throws(() => Strict.decode(bytes("0801")), { code: "required", message: /^Strict\.f69: / });
  const message = { ...Wide.decode(bytes("")), pick: { case: "c40", value: 1 } };
  t.throws(() => Wide.encode(message), { message: 'Wide.pick: "c40" is not a case of the oneof' });
});
