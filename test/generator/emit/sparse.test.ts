import t from "tap";
import { Project } from "../../support/project.ts";

const project = new Project({
  "proto/k8s.proto": `syntax = "proto2";
    package k8s.core;
    import "google/protobuf/timestamp.proto"; import "google/protobuf/struct.proto";
    import "meta.proto"; import "own.proto";
    message Pod { optional k8s.meta.Meta metadata = 1; optional Spec spec = 2; reserved "old"; }
    message Spec {
      repeated Container containers = 1;
      map<string, Container> by_name = 2;
      map<int64, Container> by_id = 3;
      oneof source { Container image = 4; string path = 5; google.protobuf.Timestamp when = 9; }
      optional own.Tenant tenant = 6;
      optional google.protobuf.Struct extra = 7;
      repeated google.protobuf.Timestamp times = 8;
    }
    message Container { required string name = 1; optional string image = 2; repeated string args = 3; optional Spec inner = 4; }`,
  "proto/meta.proto": `syntax = "proto3";
    package k8s.meta;
    import "google/protobuf/timestamp.proto";
    enum Phase { PHASE_UNKNOWN = 0; PHASE_RUNNING = 1; }
    message Meta { string name = 1; int64 generation = 2; bytes uid = 3; Phase phase = 4; bool paused = 5;
      double weight = 6; map<string, string> labels = 7; google.protobuf.Timestamp created = 8; }`,
  "proto/own.proto": 'syntax = "proto3"; package own; message Tenant { string id = 1; int32 seats = 2; }',
  "proto/file.proto": `syntax = "proto3"; import "google/protobuf/wrappers.proto";
    message File { bytes content = 1; repeated bytes parts = 2; map<string, bytes> named = 3; optional bytes maybe = 4;
      oneof body { bytes raw = 5; } google.protobuf.BytesValue wrapped = 6; }
    message ArrayBuffer { bytes own = 1; }`,
  "main.ts": `
    import { File } from "./gen/file.pb.js";
    import { Container, Pod, Spec } from "./gen/k8s.pb.js";
    import { Meta } from "./gen/meta.pb.js";
    import { Tenant } from "./gen/own.pb.js";
    const pod: Pod = Pod.sparse({ metadata: { created: { seconds: 1n } }, spec: { containers: [{ name: "a" }] } });
    Pod.sparse(pod);
    Spec.sparse({ times: [new Date()], extra: { fields: new Map([["a", { kind: { case: "listValue", value: {} } }]]) } });
    // @ts-expect-error A misspelt key.
    Pod.sparse({ spec: { containers: [{ name: "a", inner: { byId: { 1: { name: "b", imag: "" } } } }] } });
    // @ts-expect-error A misspelt key in a oneof.
    Spec.sparse({ source: { case: "image", value: { name: "a", arg: [] } } });
    // @ts-expect-error A misspelt key of a well-known type.
    Meta.sparse({ created: { seconds: 1n, nano: 1 } });
    // @ts-expect-error A required field.
    Spec.sparse({ containers: [{ image: "a" }] });
    // @ts-expect-error A message of one's own.
    Spec.sparse({ tenant: { id: "a" } });
    // @ts-expect-error Another message with the same key.
    Pod.sparse({ metadata: Container.sparse({ name: "a" }) });
    // @ts-expect-error A reserved name.
    Pod.sparse({ old: 1 });
    // @ts-expect-error Only third-party types have it.
    Tenant.sparse;
    // @ts-expect-error The message itself is as strict as ever.
    Pod.encode({ spec: undefined });

    const file = File.decode(new Uint8Array());
    new Response(file.content);
    new Blob([File.encode(file), ...file.parts, ...file.named.values(), file.maybe ?? "", file.body?.value ?? "", file.wrapped ?? ""]);
    // @ts-expect-error It has to be backed by an ArrayBuffer.
    file.content = new Uint8Array(new SharedArrayBuffer(1));`,
});
await project.generate({
  zod: true,
  rules: [
    { match: ".k8s", thirdParty: true },
    { match: "Meta.generation", int64: "string" },
    { match: "Spec.by_id", maps: "record" },
    { match: "Spec", type: "Timestamp", convert: "date" },
    { match: ".File", bytes: "arrayBuffer", convert: "unwrap" },
    { match: ".ArrayBuffer", bytes: "arrayBuffer" },
  ],
});
const { Pod, Spec, Container } = await project.import("gen/k8s.pb.ts");
const { Meta } = await project.import("gen/meta.pb.ts");

t.strictSame(
  project.tsc({ skipLibCheck: true }),
  [],
  "tsc checks sparse literals, and Response and Blob take the bytes",
);

t.test("sparse fills in what decode would, at any depth", async (t) => {
  t.strictSame(Meta.sparse({}), Meta.decode(new Uint8Array()));
  const whole = { name: "a", image: undefined, args: [], inner: undefined };
  const init = {
    metadata: { name: "web", created: { seconds: 1n } },
    spec: {
      containers: [{ name: "a" }],
      byName: new Map([["a", { name: "a" }]]),
      byId: { 7: { name: "a" } },
      source: { case: "image", value: { name: "a" } },
      tenant: { id: "t", seats: 2 },
      extra: { fields: new Map([["a", { kind: { case: "listValue", value: {} } }]]) },
      times: [new Date(5)],
    },
  };
  const copy = structuredClone(init);
  const pod = Pod.sparse(init);
  t.strictSame(pod, {
    metadata: { ...Meta.decode(new Uint8Array()), name: "web", created: { seconds: 1n, nanos: 0 } },
    spec: {
      ...init.spec,
      containers: [whole],
      byName: new Map([["a", whole]]),
      byId: { 7: whole },
      source: { case: "image", value: whole },
      extra: { fields: new Map([["a", { kind: { case: "listValue", value: { values: [] } } }]]) },
    },
  });
  t.strictSame(init, copy, "its argument is unchanged");
  t.strictSame(Pod.decode(Pod.encode(pod)), pod);
  for (const source of [
    { case: "path", value: "/" },
    { case: "when", value: new Date(1) },
  ]) {
    t.strictSame(Spec.sparse({ source }).source, source);
  }
  t.strictSame(Pod.sparse({ $unknown: Uint8Array.of(24, 1) }).$unknown, Uint8Array.of(24, 1));
  t.not(Spec.sparse({}).containers, Spec.sparse({}).containers, "no two share a list");
});

t.test("what tsc cannot see is refused at run time", async (t) => {
  t.throws(() => Spec.sparse({ containers: [{ name: "a", imag: "" }] }), /k8s\.core\.Container has no field "imag"/);
  t.throws(() => Container.sparse({}), /k8s\.core\.Container needs the required field name/);
  t.throws(() => Pod.sparse({ spec: null }), /k8s\.core\.Spec needs an object/);
  t.throws(() => Spec.encode(Spec.sparse({ tenant: { id: "t" } })), /seats/, "a message of one's own is not filled");
});

t.test("only a rule that names a package or type sets thirdParty", async (t) => {
  const customizer = { name: "all", configure: () => ({ thirdParty: true }) };
  for (const [config, message] of [
    [{ thirdParty: true }, /cannot be set for all schemas: .*no longer show where a new field/],
    [{ rules: [{ match: ".", thirdParty: true }] }, /rules\[0\]: .* matches everything: .*no longer show/],
    [{ rules: [{ type: "Container", thirdParty: true }] }, /rules\[0\]: .*"type" aims at fields/],
    [{ customize: [customizer] }, /customizer "all".*only a rule can set thirdParty/],
  ]) {
    await t.rejects(project.generate(config), message);
  }
});
