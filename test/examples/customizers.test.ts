import t from "tap";
import { twin } from "../../examples/customizers/twin.ts";
import { dependency, Project } from "../support/project.ts";
import { copyExample } from "./copy.ts";

t.test("the example generates, compiles and runs", async (t) => {
  const project = copyExample("customizers");
  t.equal(project.cli(["generate"]).stderr, "");
  t.equal(project.node([dependency("typescript/bin/tsc")]).stdout, "");
  const { stdout } = project.node(["--import", "tsx", "main.ts"]);
  t.match(stdout, "message keys: id,email,addresses,joinedAt,$unknown\ntwin keys: id,email,addresses,joinedAt\n");
  t.match(stdout, "personal keys: email\n");
  t.match(stdout, '"NZ"');
  t.notMatch(stdout, /example\.com|Main Street/);
  const texts = Object.values(project.tree("gen"));
  t.strictSame(
    texts.map((text) => text.split("\n")[0]),
    Array(4).fill("// SPDX-License-Identifier: Apache-2.0"),
  );
});

t.test("a twin has no bookkeeping at any depth", async (t) => {
  const project = new Project({
    "proto/map.proto": 'syntax = "proto3"; message Map { int32 n = 1; } message Empty {}',
    "proto/tree.proto": `syntax = "proto3"; import "map.proto"; import "google/protobuf/struct.proto";
      message Tree {
        Tree next = 1; repeated Map list = 2; map<int32, Map> map = 3; map<string, Map> record = 4;
        oneof pick { string text = 5; Map leaf = 6; Empty empty = 7; }
        google.protobuf.Value value = 8; google.protobuf.Value json = 9; Empty must = 10;
      }`,
    "use.ts": `import type { PlainTree } from "./gen/tree.plain.js";
      // @ts-expect-error
      export const deep = (tree: PlainTree): unknown => tree.next?.value?.$unknown;`,
  });
  const rules = [
    { match: "record", maps: "record" },
    { match: "json", convert: "json" },
    { match: "must", required: true },
    { match: "next", omittable: true },
  ];
  await project.generate({ rules, index: true, customize: [twin] });
  t.strictSame(project.tsc(), []);
  const { Tree, toPlainTree, fromPlainTree } = await project.import("gen/index.ts");
  const tree = (extra, next) => ({
    next,
    list: [{ n: 1, ...extra }],
    map: new Map([[1, { n: 2, ...extra }]]),
    record: { a: { n: 3, ...extra } },
    pick: next ? { case: "text", value: "t" } : { case: "leaf", value: { n: 4, ...extra } },
    value: { kind: { case: "listValue", value: { values: [], ...extra } }, ...extra },
    json: [1],
    must: { ...extra },
    ...extra,
  });
  const unknown = { $unknown: Uint8Array.of(0x78, 1) };
  const plain = tree({}, tree({}));
  t.strictSame(toPlainTree(Tree.decode(Tree.encode(tree(unknown, tree(unknown))))), plain);
  t.strictSame(Tree.decode(Tree.encode(fromPlainTree(plain))), plain);
});
