// Where generated code finds the runtime and other packages' types, and what else a run writes.
import { readFileSync } from "node:fs";
import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { dependency, Project, protocPath } from "../../support/project.ts";

t.test("runtime and extern name other modules", async (t) => {
  const project = new Project({
    "proto/shop/order.proto": `syntax = "proto3"; package shop; import "uuid.proto"; import "money.proto";
      message Uuid {} message Order { uuid.Uuid id = 1; uuid.Version version = 2; money.Money total = 3; money.Rate rate = 4; }`,
    "vendor/uuid.proto":
      'syntax = "proto3"; package uuid; message Uuid { int64 n = 1; } enum Version { VERSION_4 = 0; }',
    "vendor/money.proto":
      'syntax = "proto3"; package money; message Money { int64 n = 1; } message Rate { int64 n = 1; }',
    "node_modules/@acme/uuid/package.json": '{ "type": "module", "exports": "./index.ts" }',
    "node_modules/@acme/uuid/index.ts": 'export * from "../../../theirs/uuid.pb.js";',
    "node_modules/@acme/rt/package.json": '{ "type": "module", "exports": { "./v1": "./v1.ts" } }',
    "node_modules/@acme/rt/v1.ts": 'export * from "strictproto/runtime/v1";',
  });
  project.cli(["generate", "vendor", "--out", "theirs", "--strip", "cached-size"]);
  const extern = { ".uuid": "@acme/uuid", ".money.Money": "./theirs/money.pb.js" };
  const config = {
    input: "proto",
    include: "vendor",
    out: "gen",
    runtime: "@acme/rt",
    int64: "string",
    zod: true,
    extern,
  };
  project.write({ "strictproto.config.js": `export default ${JSON.stringify(config)};` });
  t.equal(project.cli(["generate"]).stderr, "");
  t.strictSame(Object.keys(project.tree("gen")), [
    "money.pb.ts",
    "money.zod.ts",
    "shop/order.pb.ts",
    "shop/order.zod.ts",
  ]);
  t.match(project.read("gen/shop/order.pb.ts"), 'import * as $ from "@acme/rt/v1";');
  t.strictSame(project.tsc(), []);
  const { Order } = await project.import("gen/shop/order.pb.ts");
  const order = { id: { n: 1n }, version: "VERSION_4", total: { n: 2n }, rate: { n: "3" } };
  t.strictSame(Order.decode(Order.encode(order)), order, "extern types keep their own settings");
  t.strictSame((await project.import("gen/shop/order.zod.ts")).OrderSchema.parse(order), order);
  t.equal(Order.size(order), Order.encode(order).length, "also over types without sizes");
  t.equal((await project.import("gen/money.pb.ts")).Money, (await project.import("theirs/money.pb.ts")).Money);
});

t.test("protoc and descriptorSetOut", async (t) => {
  const project = new Project({
    "proto/a.proto": 'syntax = "proto3"; import "google/type/money.proto"; message A { google.type.Money m = 1; }',
    "conf/c.js": `export default ${JSON.stringify({
      input: "../proto",
      out: "../gen",
      descriptorSetOut: "set.binpb",
      protoc: { path: protocPath, args: [`-I${dependency("google-proto-files")}`] },
    })};`,
  });
  t.equal(project.cli(["generate", "--config", "conf/c.js"]).stderr, "");
  t.equal((await project.import("gen/a.pb.ts")).A.encode({ m: undefined }).length, 0);
  t.ok(readFileSync(project.path("conf/set.binpb")).includes("google/type/money.proto"), "it holds the imports");
  const { files } = await generate(await loadDescriptors({ input: project.path("conf/set.binpb") }));
  t.strictSame(Object.fromEntries(files.map(({ path, text }) => [path, text])), project.tree("gen"));
  await t.rejects(project.generate({ protoc: { path: project.path("none") } }), /none: cannot run protoc/);
});

t.test("two extern types of one name cannot come from one module", async (t) => {
  const imports = 'syntax = "proto3"; import "v1.proto"; import "v2.proto";';
  const project = new Project({
    "vendor/v1.proto": 'syntax = "proto3"; package acme.v1; message User {} message Team {}',
    "vendor/v2.proto": 'syntax = "proto3"; package acme.v2; message User {} message Team {}',
    "proto/a.proto": `${imports} message A { acme.v1.User old = 1; } service S { rpc Get(A) returns (acme.v2.User); }`,
  });
  const withExtern = (extern) => project.generate({ include: project.path("vendor"), extern });
  const message = 'extern: acme.v1.User and acme.v2.User are both "User" in "@acme/all"';
  await t.rejects(withExtern({ ".acme": "@acme/all" }), { name: "InputError", message });
  t.strictSame((await withExtern({ ".acme": "@acme/all", ".acme.v1": "@acme/old" })).warnings, []);
  project.write({ "proto/a.proto": `${imports} message A { acme.v1.User old = 1; }` });
  const { warnings } = await withExtern({ ".acme": "@acme/all" });
  t.match({ count: warnings.length, first: warnings[0] }, { count: 1, first: message }, "it may be the right one");
});
