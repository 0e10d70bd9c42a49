import { mkdirSync } from "node:fs";
import t from "tap";
import { dependency, Project, pluginPath, protocPath } from "../support/project.ts";

const project = new Project({
  "proto/shop/a.proto": `syntax = "proto3"; package shop;
    import "money/b.proto"; import "google/protobuf/timestamp.proto";
    // A comment.
    message A { optional money.B b = 1; google.protobuf.Timestamp at = 2; }`,
  "proto/money/b.proto": 'edition = "2024"; package money; message B { int64 cents = 1; }',
  "buf.yaml": "version: v2\nmodules:\n  - path: proto\n",
});

function protoc(out, parameter, ...files) {
  mkdirSync(project.path(out));
  const plugin = [
    `--plugin=protoc-gen-strictproto=${pluginPath}`,
    `--strictproto_out=${out}`,
    `--strictproto_opt=${parameter}`,
  ];
  return project.node([protocPath, "-Iproto", ...plugin, ...files]);
}

t.test("the command, protoc, buf and the function give each file the same content", async (t) => {
  project.cli(["generate", "proto", "--out", "command", "--strip", "unknown-fields,cached-size"]);
  const expected = project.tree("command");
  t.strictSame(Object.keys(expected), ["money/b.pb.ts", "shop/a.pb.ts"]);

  protoc("protoc", "strip=unknown-fields,cached-size", "shop/a.proto");
  t.strictSame(
    project.tree("protoc"),
    { "shop/a.pb.ts": expected["shop/a.pb.ts"] },
    "a plugin writes only what it is asked for",
  );

  const plugins = [{ local: pluginPath, out: "buf", opt: ["unknownFields=strip", "cached_size=strip"] }];
  const buf = project.node([
    dependency("@bufbuild/buf/bin/buf"),
    "generate",
    "--template",
    JSON.stringify({ version: "v2", plugins }),
  ]);
  t.match(buf, { status: 0, stderr: /^$/ });
  t.strictSame(project.tree("buf"), expected);

  await project.generate({ unknownFields: "strip", cachedSize: "strip" });
  t.strictSame(project.tree("gen"), expected);
});

t.test("a bad parameter is an error of the run", async (t) => {
  t.match(protoc("bad", "int46=string", "shop/a.proto"), {
    status: 1,
    stderr: /unknown setting "int46". Did you mean "int64"/,
  });
  t.strictSame(project.tree("bad"), {});
});
