// The settings that leave a field's values as they are, and how rules combine.
import * as rt from "strictproto/runtime";
import t from "tap";
import { bytes, dependency, hex, load, Project } from "../../support/project.ts";
import { holds, proto3 } from "./holds.ts";

/** The fields and oneofs for which the model has `key` set. */
async function having(key, files, config) {
  const names = [];
  const message = ({ name, members }) => {
    for (const member of members) if (member[key]) names.push(`${name}.${member.protoName}`);
  };
  const { warnings } = await new Project(files).generate({
    ...config,
    customize: [...(config.customize ?? []), { name: "spy", message }],
  });
  return [...names, ...warnings];
}

t.test("unknownFields", async (t) => {
  const { Keep, Strip, Reject } = await load(
    proto3(
      `enum E { E_A = 0; } message Keep { E e = 1; } message Strip { E e = 1; } message Reject { E e = 1; repeated E list = 3; }`,
    ),
    {
      unknownFields: "strip",
      rules: [
        { match: "Keep", unknownFields: "keep" },
        { match: "Reject", unknownFields: "reject" },
      ],
    },
  );
  const newer = bytes("1005");
  t.equal(hex(Keep.encode(rt.clone(Keep, Keep.decode(newer)))), "1005");
  t.notOk(rt.equals(Keep, Keep.decode(newer), { e: "E_A" }));
  t.strictSame(Strip.decode(newer), { e: "E_A" });
  t.equal(Strip.decode(bytes("0807")).e, 7);
  for (const input of ["1005", "0807", "1a0107"]) t.throws(() => Reject.decode(bytes(input)), { name: "DecodeError" });
  t.throws(() => Reject.encode({ e: 7, list: [] }), { name: "EncodeError", message: "s.Reject.e" });
  t.throws(() => rt.fromJson(Reject, { e: 7 }), { name: "DecodeError" });
  t.throws(() => rt.fromText(Reject, "e: 7"), { name: "DecodeError" });
  holds(t, Reject, { e: "E_A", list: ["E_A"] }, { list: ["E_A"] });
});

t.test("required and omittable", async (t) => {
  const project = new Project({
    "proto/s.proto": proto3(`enum E { E_NONE = 0; E_A = 1; } message Leaf {}
      message Strict { Leaf leaf = 1; optional int32 n = 2; E e = 3; oneof o { bool b = 4; } }
      message Wide { Leaf leaf = 1; optional int32 n = 2; oneof o { bool b = 3; } string s = 4; Leaf must = 5; }`),
    "use.ts": `import type { Strict, Wide } from "./gen/s.pb.js";
      export const wide: Wide = { s: "", must: {} };
      // @ts-expect-error
      export const noScalar: Wide = { must: {} };
      // @ts-expect-error
      export const noMust: Wide = { s: "" };
      export const read = ({ leaf, n, e, o }: Strict): [object, number, Exclude<Strict["e"], "E_NONE">, boolean] => [leaf, n, e, o.value];
      // @ts-expect-error
      export const zero: Strict["e"] = "E_NONE";`,
  });
  const required = ["Strict.leaf", "Strict.n", "Strict.e", "Strict.o", "must"].map((match) => ({
    match,
    required: true,
  }));
  await project.generate({ rules: [{ match: "Wide", omittable: true }, ...required] });
  t.strictSame(project.tsc(), []);
  const { Strict, Wide } = await project.import("gen/s.pb.ts");
  const value = { leaf: {}, n: 0, e: "E_A", o: { case: "b", value: false } };
  const json = { leaf: {}, n: 0, e: "E_A", b: false };
  holds(t, Strict, value, json);
  const parts = { leaf: ["0a00", "leaf {}"], n: ["1000", "n: 0"], e: ["1801", "e: E_A"], o: ["2000", "b: false"] };
  for (const key of Object.keys(parts)) {
    const others = Object.entries(parts).filter(([other]) => other !== key);
    const without = (index) => others.map(([, part]) => part[index]).join(" ");
    const { [key === "o" ? "b" : key]: _, ...partial } = json;
    const decodeError = { name: "DecodeError", message: `s.Strict.${key}` };
    t.throws(() => Strict.decode(bytes(without(0))), decodeError);
    t.throws(() => rt.fromText(Strict, without(1)), decodeError);
    t.throws(() => rt.fromJson(Strict, partial), decodeError);
    const broken = { ...value, [key]: key === "e" ? "E_NONE" : undefined };
    t.throws(() => Strict.encode(broken), { ...decodeError, name: "EncodeError" });
    t.throws(() => rt.toJson(Strict, broken), { ...decodeError, name: "EncodeError" });
  }
  const short = { s: "", must: {} };
  t.equal(hex(Wide.encode(short)), "2a00");
  t.strictSame(rt.toJson(Wide, short), { must: {} });
  t.ok(rt.equals(Wide, short, Wide.decode(bytes("2a00"))));
  t.ok(rt.equals(Wide, short, rt.clone(Wide, short)));
});

t.test("what an inherited `required` reaches", async (t) => {
  const files = {
    "proto/s.proto": proto3(`message Leaf {}
      message A { Leaf leaf = 1; optional Leaf maybe = 2; repeated Leaf list = 3; optional int32 n = 4; oneof o { Leaf pick = 5; } B b = 6; }
      message B { A a = 1; B next = 2; Leaf leaf = 3; } message C { A a = 1; }`),
  };
  const required = (config) => having("required", files, config);
  t.strictSame(await required({ required: true }), ["A.leaf", "B.leaf", "C.a"]);
  t.strictSame(
    await required({
      rules: [
        { match: ".s", required: true },
        { match: "B", required: false },
      ],
    }),
    ["A.leaf", "A.b", "C.a"],
  );
  t.strictSame(
    await required({
      rules: [
        { match: "leaf", required: false },
        { match: "A", required: true },
      ],
    }),
    ["A.leaf", "A.b"],
  );
  t.strictSame(await required({ required: true, rules: [{ match: "B.a", required: true }] }), [
    "A.leaf",
    "B.a",
    "B.leaf",
    "C.a",
  ]);
  t.strictSame(await required({ rules: [{ type: "Leaf", required: true }] }), ["A.leaf", "A.maybe", "B.leaf"]);
  const configure = ({ fullName }) => (fullName === "s.B" ? { required: false } : undefined);
  t.strictSame(await required({ required: true, customize: [{ name: "c", configure }] }), ["A.leaf", "A.b", "C.a"]);
});

t.test("required from the schema", async (t) => {
  const files = {
    "proto/s.proto": `syntax = "proto2"; package s; import "google/api/field_behavior.proto";
      message A { required int32 n = 1; optional string s = 2 [(google.api.field_behavior) = REQUIRED]; }
      message Loop { required Loop next = 1; }`,
  };
  const include = dependency("google-proto-files");
  const required = (config) => having("required", files, { include, ...config });
  const noLoop = { match: "Loop", required: false };
  t.match(await required({}), ["A.n", "Loop.next", /a cycle of required fields.*s\.Loop\.next → s\.Loop/]);
  t.strictSame(await required({ fieldBehavior: true, rules: [noLoop] }), ["A.n", "A.s"]);
  t.strictSame(await required({ fieldBehavior: true, required: false }), []);
  const project = new Project(files);
  await project.generate({ include, fieldBehavior: true });
  const { A } = await project.import("gen/s.pb.ts");
  t.throws(() => A.decode(bytes("0801")), { name: "DecodeError", message: "s.A.s" });
});

t.test("required from buf.validate", async (t) => {
  const files = {
    "proto/validate.proto": `syntax = "proto2"; package buf.validate; import "google/protobuf/descriptor.proto";
      enum Ignore { IGNORE_UNSPECIFIED = 0; IGNORE_IF_ZERO_VALUE = 1; IGNORE_ALWAYS = 3; }
      message Rules { optional bool required = 1; optional Ignore ignore = 2; }
      extend google.protobuf.FieldOptions { optional Rules field = 1159; }
      extend google.protobuf.OneofOptions { optional Rules oneof = 1159; }`,
    "proto/s.proto": proto3(`import "validate.proto"; message A {
      optional int32 plain = 1 [(buf.validate.field).required = true];
      optional int32 never = 2 [(buf.validate.field) = { required: true, ignore: IGNORE_ALWAYS }];
      optional int32 zero = 3 [(buf.validate.field) = { required: true, ignore: IGNORE_IF_ZERO_VALUE }];
      oneof pick { option (buf.validate.oneof).required = true; bool b = 4; } }`),
  };
  t.strictSame(await having("required", files, {}), ["A.plain", "A.zero", "A.pick"]);
  t.strictSame(await having("required", files, { rules: [{ match: "pick", required: false }] }), ["A.plain", "A.zero"]);
});

t.test("enumPrefix, typeUrlDomain, redact and cachedSize", async (t) => {
  const schema = proto3(`enum Color { COLOR_RED = 0; } enum Size { SIZE_S = 0; }
    message Login { string user = 1; int32 pin = 2; string token = 3 [debug_redact = true]; string hint = 4 [debug_redact = true]; }
    message Other {}`);
  const { Color, Size, Login, Other } = await load(schema, {
    cachedSize: "strip",
    rules: [
      { match: "Size", enumPrefix: "keep" },
      { match: "Login", typeUrlDomain: "types.example.com/" },
      { match: "pin", redact: true },
      { match: "hint", redact: false },
    ],
  });
  t.strictSame([{ ...Color }, { ...Size }], [{ RED: "COLOR_RED" }, { SIZE_S: "SIZE_S" }]);
  t.strictSame([Login.typeUrl, Other.typeUrl], ["types.example.com/s.Login", "type.googleapis.com/s.Other"]);
  t.notOk("size" in Login || "encodeInto" in Login);
  const login = { user: "ann", pin: 4711, token: "secret", hint: "cat" };
  t.strictSame(Login.decode(Login.encode(login)), login);
  t.strictSame(
    ["ann", "4711", "secret", "cat"].filter((word) => rt.debugString(Login, login).includes(word)),
    ["ann", "cat"],
  );
  const failures = [
    () => Login.encode({ ...login, pin: 4711.5 }),
    () => rt.toJson(Login, { ...login, pin: 4711.5 }),
    () => rt.fromJson(Login, { pin: "4711x" }),
    () => rt.fromText(Login, "pin: 4711.5"),
  ];
  for (const failure of failures) t.throws(failure, { message: /^(?!.*4711).*s\.Login\.pin(?!.*4711)/s });
});

t.test("comments and tags", async (t) => {
  const project = new Project({
    "proto/s.proto": proto3(`
      // Kept.
      message A { int32 n = 1; oneof o { bool b = 2; } }
      // Dropped.
      message B { option deprecated = true; }
      enum E { E_A = 0; }`),
  });
  await project.generate({
    rules: [
      { match: "B", comments: false },
      { match: "A", tags: ["@beta"] },
      { match: "A.n", tags: ["see */ there"] },
      { match: "E", tags: ["@internal"] },
    ],
  });
  const text = project.read("gen/s.pb.ts");
  t.match(text, /Kept\.[^/]*@beta\s+\*\/\s+export interface A /);
  t.match(text, /@beta\s+\* @see \*\\\/ there\s+\*\/\s+n: number/);
  t.match(text, /@beta \*\/\s+o:/);
  t.match(text, /@internal\s+\*\/\s+export type E /);
  t.match(text, "/** @deprecated */\nexport interface B ");
  t.notMatch(text, "Dropped");
  t.equal((await project.import("gen/s.pb.ts")).A.typeName, "s.A");
});

t.test("what `match` selects", async (t) => {
  const files = {
    "proto/a.proto": proto3(
      "message Order { int32 id = 1; int32 order_id = 2; message Line { int32 id = 1; } }",
      "shop.v1",
    ),
    "proto/b.proto": proto3("message PreOrder { int32 id = 1; }", "shopping"),
  };
  const order = ["Order.id", "Order.order_id", "Order_Line.id"];
  const cases = {
    ".": [...order, "PreOrder.id"],
    ".shop": order,
    v1: order,
    Order: order,
    id: ["Order.id", "Order_Line.id", "PreOrder.id"],
    "Order.id": ["Order.id"],
    ".shop.v1.Order.Line": ["Order_Line.id"],
  };
  for (const [match, expected] of Object.entries(cases)) {
    t.strictSame(await having("redact", files, { rules: [{ match, redact: true }] }), expected, match);
  }
});
