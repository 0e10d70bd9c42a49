import t from "tap";
import { Project } from "../../support/project.ts";

const project = new Project({
  "proto/two.proto": String.raw`syntax = "proto2";
    enum Color { RED = 1; BLUE = 2; }
    /// Three slashes.
    ///
    ///   Indented.
    message Two {
      /** One star. */
      required int32 id = 1;
      optional string name = 2 [default = "a\"b\n\0 é @ts-ignore */"]; ///< After.
      // /usr/bin stays.
      optional bytes data = 3 [default = "\377x"];
      optional Color color = 4 [default = BLUE];
      optional double limit = 5 [default = -inf];
      optional uint64 big = 6 [default = 18446744073709551615];
      optional bool off = 7 [default = false];
      repeated int32 list = 8;
      map<string, int32> table = 9;
      oneof choice { int32 first = 10; }
      extensions 100 to 200;
    }
    extend Two { optional int32 extra = 100 [default = 7]; }`,
  "proto/three.proto": 'syntax = "proto3"; message Three { optional int32 a = 1; int32 b = 2; Three c = 3; }',
  "proto/edition.proto": `edition = "2023";
    message Ed { int32 a = 1 [default = 3]; int32 b = 2 [features.field_presence = LEGACY_REQUIRED]; }`,
  "proto/conf.d.proto": 'syntax = "proto3"; message Conf {}',
  "proto/in.d/x.d.y.proto": 'syntax = "proto3"; import "conf.d.proto"; message X { Conf conf = 1; }',
  "proto/Three.proto": 'syntax = "proto3";',
});
const { files, warnings } = await project.generate();
const declarations = (path) => Array.from(project.read(path).matchAll(/`(.* = .*)`/g), (match) => match[1]);

t.strictSame(declarations("gen/two.pb.ts"), [
  "required int32 id = 1",
  String.raw`optional string name = 2 [default = "a\"b\n\000 é \100ts-ignore *\/"]`,
  String.raw`optional bytes data = 3 [default = "\377x"]`,
  "optional Color color = 4 [default = BLUE]",
  "optional double limit = 5 [default = -inf]",
  "optional uint64 big = 6 [default = 18446744073709551615]",
  "optional bool off = 7 [default = false]",
  "repeated int32 list = 8",
  "map<string, int32> table = 9",
  "int32 first = 10",
  "extend Two { optional int32 extra = 100 [default = 7] }",
]);
t.strictSame(declarations("gen/three.pb.ts"), ["optional int32 a = 1", "int32 b = 2", "Three c = 3"]);
t.strictSame(declarations("gen/edition.pb.ts"), [
  "int32 a = 1 [default = 3]",
  "int32 b = 2 [features.field_presence = LEGACY_REQUIRED]",
]);

for (const comment of [
  " * Three slashes.\n *\n *   Indented.\n",
  "   * One star.\n",
  "   * After.\n",
  " * /usr/bin stays.",
]) {
  t.ok(project.read("gen/two.pb.ts").includes(comment), `the marks are gone from ${JSON.stringify(comment)}`);
}

t.strictSame(
  files.map(({ path }) => path).filter((path) => /conf|x/.test(path)),
  ["conf_d.pb.ts", "in.d/x_d.y.pb.ts"],
  "no name that tsc takes for declarations",
);
t.strictSame(warnings, [
  "Three.proto and three.proto differ only in letter case, so on macOS and Windows the output of one overwrites that of the other. Rename one.",
]);
