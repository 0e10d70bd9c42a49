import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { Project } from "../../support/project.ts";

const files = {
  "proto/options.proto": `syntax = "proto3"; package acme;
    import "google/protobuf/descriptor.proto"; import "google/protobuf/struct.proto"; import "google/protobuf/wrappers.proto";
    enum Level { LEVEL_LOW = 0; LEVEL_HIGH = 1; }
    message Policy { Level level = 1; repeated int64 days_kept = 2; map<string, Policy> by_region = 3; int64 js = 4 [jstype = JS_STRING]; google.protobuf.Struct extra = 5; }
    extend google.protobuf.FieldOptions {
      bool pii = 50000; repeated Level levels = 50001; Policy policy = 50002; bytes salt = 50003;
      string note = 50004 [retention = RETENTION_SOURCE]; google.protobuf.Struct meta = 50005; google.protobuf.Int32Value limit = 50006;
      repeated Policy policies = 50007; repeated google.protobuf.Struct metas = 50008;
    }
    extend google.protobuf.FileOptions { string team = 50000; }
    extend google.protobuf.MessageOptions { string table = 50000; }
    extend google.protobuf.OneofOptions { int32 rank = 50000; }
    extend google.protobuf.EnumValueOptions { string label = 50000; }
    extend google.protobuf.MethodOptions { double cost = 50000; }`,
  "proto/shop/user.proto": `syntax = "proto3"; package shop; import "options.proto"; option (acme.team) = "core";
    // A user.
    message User {
      option (acme.table) = "users";
      int64 id = 1 [(acme.pii) = false, (acme.levels) = LEVEL_HIGH, (acme.salt) = "\\001", (acme.note) = "n", deprecated = true,
        (acme.policy) = { level: LEVEL_HIGH days_kept: 30 by_region { key: "eu" value {} } js: 5 extra { fields { key: "a" value { bool_value: true } } } },
        (acme.meta) = { fields { key: "a" value { bool_value: true } } }, (acme.limit) = { value: 3 },
        (acme.policies) = { js: 1 }, (acme.metas) = {}];
      oneof contact { option (acme.rank) = 2; string email = 2; } // Trailing.
      message Map {}
    }
    message Date {}
    enum Role { ROLE_GUEST = 0 [(acme.label) = "Guest"]; }
    service Users { rpc GetUser(User) returns (stream User) { option (acme.cost) = 0.5; } }`,
};
const only = (name, hook) => (element, out) => (element.name === name ? hook(element, out) : undefined);

t.test("the model", async (t) => {
  const seen = new Map();
  const configure = (element) => void seen.set(element.fullName, element);
  await new Project(files).generate({ customize: [{ name: "spy", configure }] });
  const struct = { fields: { a: { boolValue: true } } };
  t.strictSame(seen.get("shop.User.id").options, {
    deprecated: true,
    "acme.pii": false,
    "acme.levels": ["LEVEL_HIGH"],
    "acme.policy": { level: "LEVEL_HIGH", daysKept: [30n], byRegion: { eu: {} }, js: 5n, extra: struct },
    "acme.salt": Uint8Array.of(1),
    "acme.note": "n",
    "acme.meta": struct,
    "acme.limit": { value: 3 },
    "acme.policies": [{ js: 1n }],
    "acme.metas": [{}],
  });
  const expected = {
    "shop/user.proto": { kind: "file", name: "shop/user", options: { "acme.team": "core" } },
    "shop.User": { kind: "message", comments: { leading: "A user." }, options: { "acme.table": "users" } },
    "shop.User.Map": { kind: "message", name: "User_Map" },
    "shop.User.contact": { kind: "oneof", options: { "acme.rank": 2 } },
    "shop.Role.ROLE_GUEST": { kind: "enumValue", name: "GUEST", options: { "acme.label": "Guest" } },
    "shop.Users.GetUser": { kind: "method", name: "getUser", serverStreaming: true, options: { "acme.cost": 0.5 } },
    "acme.pii": { kind: "extension", name: "pii" },
  };
  for (const [name, shape] of Object.entries(expected)) {
    t.hasStrict(Object.fromEntries(Object.keys(shape).map((key) => [key, seen.get(name)[key]])), shape, name);
  }
  t.notOk(seen.has("google.protobuf.Struct"), "imported types cannot be configured");
  const user = seen.get("shop.User");
  const parts = [user, user.fields, user.comments, user.options, user.fields[0].type, user.file, user.file.messages];
  t.ok(parts.every(Object.isFrozen), "it is read-only");
});

t.test("imports follow from use", async (t) => {
  const project = new Project({
    ...files,
    "lib.ts": `export interface Shape { n: number } export class User { n = 1 } export class Box { n = 2 }
      export const two = 2; export default 3;`,
    "other.ts": "export const two = 22;",
  });
  class Extras {
    name = "extras";
    #count = 0;
    enum() {
      this.#count++;
    }
    message = only("User", (message, out) => {
      const [Shape, User, Box, two] = ["Shape", "User", "Box", "two"].map((name) => out.import(name, "../lib.js"));
      out.import("unused", "nowhere");
      out.print(`export const shape: ${Shape} & ${Box} = new ${User}();`);
      out.print("export const sum: number = ", [two, " + ", out.import("two", "../other.js")], " + ", 1, ";");
      out.print(`export const text: string = \`\${${out.import("default", "../lib.js")}}\`;`);
      out.print(`export const epoch: ${out.global("Date")} = new ${out.global("Date")}(${this.#count});`);
      const sibling = out.file(".extra.ts");
      sibling.doc(message, "", ["More."]);
      sibling.print(`
        export const User: ${sibling.typeOf(message.oneofs[0])} = undefined;
        export const id = (user: ${out.ref(message)}): ${sibling.typeOf(message.fields[0])} => user.id;`);
      out.file(".more.ts").print(`export const again: unknown = ${out.import("id", message.file, ".extra.ts")};`);
      out.file(".txt").print("type ", out.ref(message));
      out.file(".never.ts");
      out.warn("look here");
    });
  }
  const { warnings } = await project.generate({ customize: [new Extras()] });
  t.strictSame(warnings, ["shop/user.proto: look here"]);
  t.strictSame(project.tsc(), []);
  t.match(project.read("gen/shop/user.pb.ts"), "type Box, type Shape, User as User$1");
  t.match(project.read("gen/shop/user.extra.ts"), 'import type { User as User$1 } from "./user.pb.js";');
  t.match(project.read("gen/shop/user.extra.ts"), /A user\.[^/]*More\./);
  t.match(await project.import("gen/shop/user.pb.ts"), { shape: { n: 1 }, sum: 25, text: "3", epoch: new Date(2) });
  t.equal((await project.import("gen/shop/user.more.ts")).again({ id: 4n }), 4n);
  t.strictSame(Object.keys(project.tree("gen/shop")), ["user.extra.ts", "user.more.ts", "user.pb.ts", "user.txt"]);
  t.equal(project.read("gen/shop/user.txt"), "type User\n");
});

t.test("an import gives way to a declaration, however that is indented", async (t) => {
  const project = new Project(files);
  const message = only("User", (user, out) =>
    out.file(".name.ts").print(`
      const User = ${out.ref(user)}.typeName;
      export default function Role(): string { return User + ${out.ref(user.file.enums[0])}.GUEST; }`),
  );
  await project.generate({ customize: [{ name: "indented", message }] });
  t.equal((await project.import("gen/shop/user.name.ts")).default(), "shop.UserROLE_GUEST");
});

t.test("sibling files may be any kind of module", async (t) => {
  const project = new Project({ ...files, "ui.ts": "export const Row = (_: { name: string }): null => null;" });
  const message = only("User", (user, out) => {
    const [User, Row] = [out.ref(user), out.import("Row", "../ui.js")];
    out.file(".view.tsx").print(`export const view = (user: ${User}): unknown => <${Row} name={String(user.id)} />;`);
    out.file(".esm.mts").print("export const one: number = 1;");
    out.file(".types.d.ts").print("export type Id = bigint;");
    out
      .file(".plain.js")
      .print(`/** @param {${User}} user */\nexport const call = (user) => ${Row}({ name: \`\${user.id}\` });`);
    const [view, one, Id] = [
      ["view", ".view.tsx"],
      ["one", ".esm.mts"],
      ["Id", ".types.d.ts"],
    ].map(([name, extension]) => out.import(name, user.file, extension));
    out.file(".all.ts").print(`export const all: [unknown, number, ${Id}] = [${view}, ${one}, 1n];`);
  });
  await project.generate({ customize: [{ name: "kinds", message }] });
  t.strictSame(
    project.tsc({ jsx: "preserve", noImplicitAny: false, allowJs: true, checkJs: true, isolatedDeclarations: false }),
    [],
  );
  t.match(project.read("gen/shop/user.plain.js"), '/** @import { User } from "./user.pb.js" */');
});

t.test("a customizer takes the place of the built-in one with its name", async (t) => {
  const project = new Project(files);
  const service = ({ name }, out) => out.print(`export const ${name} = "mine";`);
  await project.generate({ customize: [{ name: "services", service }] });
  t.equal((await project.import("gen/shop/user.pb.ts")).Users, "mine");
});

t.test("a failure names the customizer and the element", async (t) => {
  const descriptors = await loadDescriptors({ input: new Project(files).path("proto") });
  const throwing = (thrown) => () => {
    throw thrown;
  };
  const boom = throwing(new Error("boom"));
  const onUser = (hook) => ({ message: only("User", (_, out) => hook(out)) });
  const failures = [
    [
      { configure: only("email", boom) },
      /^customizer "c" failed on field shop\.User\.email: boom\n {2}at .*hooks\.test\.ts:\d+$/,
    ],
    [{ file: boom }, 'customizer "c" failed on file options.proto: boom'],
    [{ enum: only("Role", boom) }, "failed on enum shop.Role: boom"],
    [{ service: boom }, "failed on service shop.Users: boom"],
    [{ service: throwing({ code: 7 }) }, "failed on service shop.Users: { code: 7 }"],
    [{ service: throwing(Object.create(null)) }, "failed on service shop.Users: [Object: null prototype]"],
    [{ transform: boom }, "failed on output options.pb.ts: boom"],
    [{ transform: (file) => file }, "transform must return the new text"],
    [{ message: async () => boom() }, /hooks run synchronously, but this one returned a promise$/],
    [{ message: (message) => message.fields.pop() }, "failed on message acme.Policy"],
    [{ configure: only("id", () => ({ int46: "string" })) }, /configuring field shop\.User\.id: unknown .*"int64"/],
    [{ configure: only("id", () => ({ convert: "date" })) }, /^customizer "c".*does not fit shop\.User\.id/],
    [onUser((out) => out.print(undefined)), "message shop.User: out.print cannot print undefined"],
    [onUser((out) => out.file("/../../x.ts")), "is no file extension"],
    [onUser((out) => out.import("a b", "x")), "out.import needs"],
    [onUser((out) => out.print(`const = ${out.import("a", "x")}`)), "printed code that does not parse"],
  ];
  for (const [hooks, message] of failures) {
    await t.rejects(generate(descriptors, { customize: [{ name: "c", ...hooks }] }), { name: "InputError", message });
  }
});

const config = (body) => ({
  "strictproto.config.ts": `export default { input: "proto", out: "gen", customize: [{ name: "mine", ${body} }] };`,
});

t.test("the command keeps track of sibling files, and writes nothing after a failure", async (t) => {
  const project = new Project({ ...files, ...config('service: (s, out) => out.file(".json").print("{}")') });
  project.cli(["generate"]);
  const before = project.write({ "gen/mine.json": "1" }).tree("gen");
  t.equal(before["shop/user.json"], "{}\n");
  const failed = project.write(config('transform: (f) => f.path.includes("user") ? f.no.such : "x"')).cli(["generate"]);
  t.match(failed, {
    status: 1,
    stderr: /"mine" failed on output shop\/user\.pb\.ts: .*\n {2}at strictproto\.config\.ts:1\n$/,
  });
  t.strictSame(project.tree("gen"), before);
  project.write(config("")).cli(["generate"]);
  t.strictSame(Object.keys(project.tree("gen")), ["mine.json", "options.pb.ts", "shop/user.pb.ts"]);
});
