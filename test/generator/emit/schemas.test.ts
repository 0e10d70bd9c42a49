import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { DecodeError, EncodeError, fieldsOf } from "strictproto/runtime";
import { FileDescriptorSet } from "strictproto/wkt";
import t from "tap";
import { bytes, dependency, hex, load, Project, protocPath } from "../../support/project.ts";
import { wireTypes } from "../../support/wire.ts";

const GOOGLE = dependency("google-proto-files");

t.test("a descriptor set from protoc comes back byte for byte", async (t) => {
  const project = new Project();
  const flags = ["--include_imports", "--include_source_info", "-o", "set.binpb"];
  t.equal(project.node([protocPath, "-I", GOOGLE, ...flags, "google/pubsub/v1/pubsub.proto"]).status, 0);
  const written = readFileSync(project.path("set.binpb"));
  const set = FileDescriptorSet.decode(written);
  t.equal(set.file.at(-1).name, "google/pubsub/v1/pubsub.proto");
  t.ok(written.equals(FileDescriptorSet.encode(set)));
});

t.test("every edition's features reach the codec", async (t) => {
  for (const edition of ["2023", "2024", "2026"]) {
    const { Sample } = await load(`edition = "${edition}"; package editions;
      enum Closed { option features.enum_type = CLOSED; CLOSED_ONE = 1; }
      message Sample {
        int32 explicit = 1;
        int32 implicit = 2 [features.field_presence = IMPLICIT];
        int32 needed = 3 [features.field_presence = LEGACY_REQUIRED];
        repeated int32 expanded = 4 [features.repeated_field_encoding = EXPANDED];
        Sample delimited = 5 [features.message_encoding = DELIMITED];
        string loose = 6 [features.utf8_validation = NONE];
        Closed closed = 7;
        int64 text = 8 [jstype = JS_STRING];
        reserved gone;
      }`);
    const sample = Sample.decode(bytes("0800 1000 1800 22020102 2b18012c 3201ff 3802 4005"));
    t.hasStrict(sample, { explicit: 0, implicit: 0, expanded: [1, 2], loose: "\ufffd", closed: undefined, text: "5" });
    t.equal(hex(Sample.encode({ ...sample, loose: undefined })), "08001800200120022b18012c40053802", edition);
    t.throws(() => Sample.decode(bytes("")), new DecodeError("editions.Sample.needed: a required field is missing"));
  }
});

t.test("a default of bytes keeps every byte", async (t) => {
  const all = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const { A } = await load(`syntax = "proto2"; message A {
    optional bytes all = 1 [default = "${hex(all).replace(/../g, "\\x$&")}"];
    optional bytes empty = 2 [default = ""];
    optional bytes none = 3;
  }`);
  t.strictSame(
    fieldsOf(A).map((field) => field.defaultValue),
    [all, bytes(""), undefined],
  );
});

t.test("a required field or oneof has no undefined, and a required enum no zero", async (t) => {
  const project = new Project({
    "proto/s.proto": `syntax = "proto3"; import "google/api/field_behavior.proto";
      enum Kind { KIND_UNSPECIFIED = 0; KIND_A = 1; }
      message Part {}
      message Job { Kind kind = 1; oneof how { int32 a = 2; } Part part = 3 [(google.api.field_behavior) = REQUIRED]; }`,
    "use.ts": `import type { Job } from "./gen/s.pb.js";
      export const good: Job = { kind: "KIND_A", how: { case: "a", value: 0 }, part: {} };
      export const a: Job = { ...good, kind: "KIND_UNSPECIFIED" };
      export const b: Job = { ...good, how: undefined };
      export const c: Job = { ...good, part: undefined };`,
  });
  const rules = ["kind", "how"].map((match) => ({ match, required: true }));
  await project.generate({ include: GOOGLE, rules, fieldBehavior: true });
  t.strictSame(
    project.tsc().map((line) => line.split(",")[0]),
    ["use.ts(3", "use.ts(4", "use.ts(5"],
  );
  const { Job } = await project.import("gen/s.pb.ts");
  const good = Job.decode(bytes("0801 1000 1a00"));
  for (const [key, input, absent] of [
    ["kind", "0800 1000 1a00", "KIND_UNSPECIFIED"],
    ["how", "0801 1a00"],
    ["part", "0801 1000"],
  ]) {
    const message = new RegExp(`^Job\\.${key}: a required field is missing`);
    t.throws(() => Job.decode(bytes(input)), { name: "DecodeError", message });
    t.throws(() => Job.encode({ ...good, [key]: absent }), { name: EncodeError.name, message });
  }
  t.strictSame(
    fieldsOf(Job).map(({ required, oneof }) => oneof?.required ?? required),
    [true, true, true],
  );
});

t.test("a message with thousands of fields compiles and round-trips", async (t) => {
  const fields = Array.from({ length: 2100 }, (_, index) => `optional int64 f${index} = ${index + 1};`);
  const project = new Project({ "proto/s.proto": `syntax = "proto3"; message Wide { ${fields.join(" ")} }` });
  await project.generate({ int64: "number" });
  t.strictSame(project.tsc({ skipLibCheck: true }), []);
  const { Wide } = await project.import("gen/s.pb.ts");
  const wide = Object.fromEntries(fields.map((_, index) => [`f${index}`, index]));
  t.strictSame(Wide.decode(Wide.encode(wide)), wide);
});

t.test("stripped code holds no trace of the bookkeeping, and writes the same bytes", async (t) => {
  for (const unknownFields of ["keep", "strip"]) {
    for (const cachedSize of ["keep", "strip"]) {
      const project = new Project({ "proto/s.proto": 'syntax = "proto3"; message A { A a = 1; } message Empty {}' });
      const { files } = await project.generate({ unknownFields, cachedSize });
      t.equal(/unknown/i.test(files[0].text), unknownFields === "keep");
      t.equal(/size/i.test(files[0].text), cachedSize === "keep");
      const { Tree } = await wireTypes({ unknownFields, cachedSize });
      t.strictSame(["size" in Tree, "encodeInto" in Tree], [cachedSize === "keep", cachedSize === "keep"]);
      const again = hex(Tree.encode(Tree.decode(bytes("0a04 2801 7801"))));
      t.equal(again, unknownFields === "keep" ? "0a0428017801" : "0a022801");
      if (unknownFields === "strip" && cachedSize === "strip") t.strictSame(project.tsc(), []);
    }
  }
});

t.test("a browser bundle holds only the message that it imports, and none of the code for Node", async (t) => {
  const project = new Project({
    "proto/s.proto": `syntax = "proto2"; import "google/protobuf/timestamp.proto";
      message Wanted { optional google.protobuf.Timestamp at = 1; optional string text = 2; }
      message Unwanted { optional float f = 1; extensions 9; } enum UnwantedEnum { A = 0; }
      extend Unwanted { optional int32 unwanted_extension = 9; }
      service UnwantedService { rpc Call(Wanted) returns (Unwanted); }`,
  });
  await project.generate();
  const stdin = { contents: 'export { Wanted } from "./gen/s.pb.ts";', resolveDir: project.dir };
  const { text } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0];
  t.strictSame(text.match(/google\.protobuf\.\w+/g), ["google.protobuf.Timestamp"]);
  t.notMatch(text, /unwanted|worker_threads|Float32/i);
  const { Wanted } = await project.write({ "bundle.js": text }).import("bundle.js");
  for (const message of ["", "short", "é", "\ufeff語".repeat(50)].map((text) => ({ at: undefined, text }))) {
    t.strictSame(Wanted.decode(Wanted.encode(message)), message);
  }
});
