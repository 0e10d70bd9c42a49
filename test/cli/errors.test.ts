import { existsSync } from "node:fs";
import { FileDescriptorSet } from "strictproto/wkt";
import t from "tap";
import { Project } from "../support/project.ts";

const named = (name) => Uint8Array.of(10, name.length + 2, 10, name.length, ...Buffer.from(name));

const project = new Project({
  "good/a.proto": 'syntax = "proto3";',
  "twin/a.proto": 'syntax = "proto3";',
  "syntax/deep/a.proto": 'syntax = "proto3";\nmessage A {\n  int32 a = 1\n}',
  "syntax/b.proto": 'syntax = "proto3";\nimport "deep/a.proto";\nmessage B { A a = 1; }',
  "import/a.proto": 'syntax = "proto3";\nimport "gone.proto";\nmessage A { Gone gone = 1; }',
  "root/acme/a.proto": 'syntax = "proto3";\nimport "acme/b.proto";',
  "root/acme/b.proto": 'syntax = "proto3";',
  "slips/relative.proto": 'syntax = "proto3";\nimport "./unimported.proto";',
  "slips/unimported.proto": 'syntax = "proto3";\nmessage A { google.protobuf.StringValue a = 1; }',
  "slips/unversioned.proto": "message B { string b = 1; }",
  "config.json": "{}",
  "empty/readme.md": "",
  "escape.binpb": named("../escape.proto"),
  "file.txt": "text",
});

t.test("each mistake gets a short message that says where, and what to do", async (t) => {
  t.equal(FileDescriptorSet.decode(named("../x")).file[0].name, "../x");
  const table = [
    ["syntax --out gen", 1, /^error: syntax\/deep\/a\.proto:4:1: Expected ";"\.\n$/],
    [
      "import --out gen",
      1,
      /^error: import\/a\.proto:2:1: the import "gone\.proto" was not found\. Add .* -?\(?-I DIR.*\n$/,
    ],
    ["root/acme/a.proto --out gen", 1, /"acme\/b\.proto" was not found\. It is in root: pass -I root,/],
    ["slips/relative.proto --out gen", 1, /^error: slips\/relative\.proto:2:1: .* starts at an import root.*\n$/],
    ["slips/unimported.proto --out gen", 1, /is not defined\. Add `import "google\/protobuf\/wrappers\.proto";`/],
    ["slips/unversioned.proto --out gen", 1, /:1:13: Expected "required".* start it with `syntax = "proto3";`/],
    ["good/*.proto --out gen", 1, /Patterns are not expanded/],
    ["good --out gen --config config.json", 1, /^error: config\.json: a config is a TypeScript or JavaScript module/],
    ["good --out --check", 2, /^error: -o, --out <dir> needs a value, but --check follows it/],
    ["empty --out gen", 1, /^error: empty: no \.proto file found/],
    ["absent --out gen", 1, /^error: absent: no such file or folder/],
    ["file.txt --out gen", 1, /^error: file\.txt: neither a \.proto file nor a descriptor set/],
    ["escape.binpb --out gen", 1, /^error: "\.\.\/escape\.proto": a schema's name must be a relative path/],
    ["good twin --out gen", 1, /^error: good\/a\.proto and twin\/a\.proto would both be imported as "a\.proto"/],
    ["good -I absent --out gen", 1, /^error: absent: no such folder/],
    ["good --out file.txt/gen", 1, /^error: file\.txt.*: cannot write here: a part of the path is a file/],
    ["good --out gen --config absent.ts", 1, /^error: absent\.ts: no such config file/],
    ["good --out gen --zdo", 2, /unknown option '--zdo'\n\(Did you mean --zod\?\)/],
    ["good --out gen --strip unknown-field", 2, /Did you mean "unknown-fields"\?/],
    ["good --out gen --check --watch", 2, /cannot be used with/],
    ["good", 2, /^error: no output folder\. Pass --out/],
    ["--out gen", 2, /^error: no input\./],
  ];
  for (const [args, status, stderr] of table) {
    const result = project.cli(["generate", ...args.split(" ")]);
    t.match(result, { status, stderr }, args);
    t.notMatch(result.stderr, /\n\s+at /, "with no stack trace");
  }
  t.notOk(existsSync(project.path("gen")));
});
