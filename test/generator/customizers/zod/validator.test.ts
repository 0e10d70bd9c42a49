import { readFileSync } from "node:fs";
import { createClient, createHandler } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import t from "tap";
import { dependency } from "../../../support/project.ts";
import { RuledProject, schema } from "./validate.ts";

const project = new RuledProject({
  "proto/t.proto": schema(`
    import "validate/validate.proto";
    service Env {
      rpc Put(PutRequest) returns (Part);
      rpc Touch(google.protobuf.Timestamp) returns (Part);
    }
    message EnvValidator {}
    message Part { uint32 max_size = 1 [@.uint32.gt = 0]; oneof held { Part inner_part = 2; } }
    message PutRequest {
      repeated Part all_parts = 1;
      map<string, Part> by_name = 2;
      map<int64, Part> by_id = 3;
      map<string, Part> secrets = 4 [debug_redact = true];
      oneof the_kind { option (buf.validate.oneof).required = true; string host_name = 5 [@.string.hostname = true]; }
    }
    message Legacy {
      string email = 1 [(validate.rules).string.email = true];
      oneof kind { option (validate.required) = true; string name = 2; }
    }
    message Disabled { option (validate.disabled) = true; string email = 1 [(validate.rules).string.email = true]; }`),
  "proto/validate/validate.proto": readFileSync(
    dependency("@grpc/grpc-js/proto/protoc-gen-validate/validate/validate.proto"),
  ),
  "main.ts": `import { createHandler, type Handler } from "strictproto/runtime";
    import { Env, type EnvServer } from "./gen/t.pb.js";
    import { EnvValidator } from "./gen/t.zod.js";
    export const serve = (server: EnvServer): Handler => createHandler(Env, server, { validate: EnvValidator });`,
});
const { Env, EnvValidator, Part, PutRequest, warnings } = await project.build({ index: true });
const valid = sample(PutRequest, { theKind: { case: "hostName", value: "example.com" } });

t.test("a violation names its field as the schema does", async (t) => {
  const bad = { maxSize: 1, held: { case: "innerPart", value: { maxSize: 0, held: undefined } } };
  const fieldsOf = (fields) =>
    EnvValidator.violations(Env.methods.put, { ...valid, ...fields }).map(({ field }) => field);
  t.strictSame(fieldsOf({}), []);
  t.strictSame(fieldsOf({ allParts: [sample(Part), bad] }), ["all_parts[1].inner_part.max_size"]);
  t.strictSame(fieldsOf({ byName: new Map([["a", bad]]) }), ['by_name["a"].inner_part.max_size']);
  t.strictSame(fieldsOf({ byId: new Map([[-5n, bad]]) }), ["by_id[-5].inner_part.max_size"]);
  t.strictSame(fieldsOf({ secrets: new Map([["hunter2", bad]]) }), ["secrets[REDACTED].held"]);
  t.strictSame(fieldsOf({ theKind: undefined }), ["the_kind"]);
  const host = (value) => fieldsOf({ theKind: { case: "hostName", value } });
  const longest = `${`${"a".repeat(62)}.`.repeat(4)}b`;
  t.strictSame([longest, `${longest}.`, `${longest}b`].map(host), [[], [], ["host_name"]], "253 characters and a dot");
});

t.test("a small request gets all its violations, and a huge one only its first", async (t) => {
  const bad = { maxSize: 0, held: undefined };
  const count = (fields) => EnvValidator.violations(Env.methods.put, { ...valid, ...fields }).length;
  for (const [length, expected] of [
    [3, 3],
    [20_000, 1],
  ]) {
    const parts = Array.from({ length }, () => ({ ...bad }));
    t.equal(count({ allParts: parts }), expected);
    t.equal(count({ byName: new Map(parts.map((part, index) => [`${index}`, part])) }), expected);
  }
  const good = Array.from({ length: 20_000 }, () => ({ ...bad, maxSize: 1 }));
  t.strictSame([count({ allParts: good }), count({ allParts: [...good, bad] })], [0, 1]);
});

t.test("a handler refuses a bad request", async (t) => {
  const reply = () => sample(Part);
  const client = createClient(Env, createHandler(Env, { put: reply, touch: reply }, { validate: EnvValidator }));
  t.strictSame([await client.put(valid), await client.touch({ seconds: 0n, nanos: 0 })], [reply(), reply()]);
  await t.rejects(client.put({ ...valid, allParts: [{ maxSize: 0, held: undefined }] }), {
    code: "INVALID_ARGUMENT",
    message: "t.PutRequest.all_parts[0].max_size: Too small: expected number to be >0",
  });
  t.strictSame(project.tsc({ include: ["main.ts"], skipLibCheck: true }), []);
});

t.test("in the index, a message keeps the name that a validator would have", async (t) => {
  const index = (await project.import("gen/index.ts")).t;
  t.strictSame([index.EnvValidator.typeName, index.EnvValidator$.typeName], ["t.EnvValidator", "t.Env"]);
});

t.test("the rules of protoc-gen-validate are a warning", async (t) => {
  t.strictSame(warnings, [
    "t.proto: t.Legacy.email: zod does not enforce protoc-gen-validate's `validate.rules`: use `buf.validate` instead.",
    "t.proto: t.Legacy.kind: zod does not enforce protoc-gen-validate's `validate.required`: use `buf.validate` instead.",
  ]);
});
