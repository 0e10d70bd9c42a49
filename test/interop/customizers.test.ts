import t from "tap";
import { dependency, Project, pluginPath, protocPath, run } from "../support/project.ts";

const project = new Project({
  "proto/options.proto": `syntax = "proto3"; package acme; import "google/protobuf/descriptor.proto";
    extend google.protobuf.FieldOptions { bool text = 50000 [retention = RETENTION_SOURCE]; }
    extend google.protobuf.MessageOptions { string table = 50000; }`,
  "proto/shop/user.proto": `syntax = "proto3"; package shop; import "options.proto";
    message User { option (acme.table) = "users"; int64 id = 1 [(acme.text) = true]; }`,
  "strictproto.config.ts": `
    const mine = {
      name: "mine",
      configure: (element) => (element.options["acme.text"] ? { int64: "string" } : undefined),
      message(message, out) {
        console.log("a plugin's standard output is its response");
        out.file(".txt").print(message.options["acme.table"]);
      },
      transform: ({ text }) => "// mine\\n" + text,
    };
    export default { input: "proto", out: "gen", rules: [{ match: "User.id", redact: true }], customize: [mine] };`,
  "by-protoc/.keep": "",
  "buf.gen.yaml": `
    version: v2
    inputs: [{ directory: proto }]
    plugins: [{ local: "${pluginPath}", out: by-buf, opt: config=strictproto.config.ts }]`,
});

t.test("protoc and buf run the customizers of config=FILE", async (t) => {
  project.cli(["generate"]);
  const { ".strictproto.json": _, ...expected } = project.tree("gen");
  t.match(expected, { "shop/user.pb.ts": /^\/\/ mine\n.*id: string;/s, "shop/user.txt": "users" });
  const flags = [
    `--plugin=protoc-gen-strictproto=${pluginPath}`,
    "--strictproto_out=config=strictproto.config.ts:by-protoc",
  ];
  t.equal(project.node([protocPath, ...flags, "-Iproto", "options.proto", "shop/user.proto"]).status, 0);
  t.strictSame(project.tree("by-protoc"), { ".keep": "", ...expected });
  const buf = run(dependency(".bin/buf"), ["generate"], {
    cwd: project.dir,
    env: { BUF_CACHE_DIR: project.path(".buf") },
  });
  t.equal(buf.status, 0, buf.stderr);
  t.strictSame(project.tree("by-buf"), expected);
});
