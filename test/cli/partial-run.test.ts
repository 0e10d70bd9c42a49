// A run on one file of a project leaves `out` as a run on the whole project would.
import { readFileSync, rmSync } from "node:fs";
import t from "tap";
import { Project } from "../support/project.ts";

const proto = (name, body) => `syntax = "proto3";\npackage ${name};\n${body}\n`;
const SCHEMAS = {
  "proto/shop/a.proto": proto("shop", "message A {} message Outer { message Inner {} }"),
  "proto/shop/a_b.proto": proto("shop", "message Outer_Inner { string id = 1; }"),
  "proto/pay/c.proto": proto(
    "pay",
    'import "v.proto"; import "google/type/money.proto"; message C { vendor.V v = 1; google.type.Money m = 2; }',
  ),
  "vendor/v.proto": proto("vendor", "message V {}"),
};
const config = (settings) => `export default {
  include: "vendor", out: "gen", index: true, descriptorSetOut: "all.binpb",
  rules: [{ match: ".pay.C.v", required: true }],
  customize: [{ name: "json", file: (file, out) => out.file(".json").print(JSON.stringify(file.package)) }],
  ${settings}
};`;
const ONE = ["generate", "proto/shop/a.proto"];
const outcome = ({ status, stdout, stderr }) => [status, stdout.replace(/\d+ files, /, ""), stderr];

t.test("the neighbours stay in the index, the manifest and the descriptor set", async (t) => {
  const project = new Project({ ...SCHEMAS, "strictproto.config.mjs": config('input: "proto"') });
  project.cli(["generate"]);
  const [whole, set] = [project.tree("gen"), readFileSync(project.path("all.binpb"))];
  t.ok(whole["google/type/money.json"] && whole["index/pay.ts"]);
  t.strictSame(outcome(project.cli(ONE)), [0, "gen: 0 written\n", ""]);
  t.strictSame([project.tree("gen"), readFileSync(project.path("all.binpb"))], [whole, set]);

  project.write({ "proto/shop/new.proto": proto("shop.next", "message New {}") });
  rmSync(project.path("proto/shop/a_b.proto"));
  project.cli(["generate", "proto/shop/new.proto"]);
  t.strictSame(
    outcome(project.cli(["generate", "--check"])),
    [0, "gen is up to date\n", ""],
    "a new and a deleted file",
  );

  const index = project.read("gen/index.ts");
  project.write({ "proto/pay/c.proto": "message {", "proto/shop/a.proto": proto("shop", "message Renamed {}") });
  t.match(project.cli(ONE), { status: 0, stderr: /warning: the project's other schemas have an error.*\n.*c\.proto/ });
  t.match(project.read("gen/shop/a.pb.ts"), /interface Renamed/);
  t.equal(project.read("gen/index.ts"), index, "a broken neighbour leaves the index alone");
  t.equal(project.read("gen/google/type/money.pb.ts"), whole["google/type/money.pb.ts"]);
});

t.test("without `input`, the import root is that of the earlier run, also for JavaScript", async (t) => {
  const project = new Project({ ...SCHEMAS, "strictproto.config.mjs": config('target: "esm"') });
  project.cli(["generate", "proto"]);
  const whole = project.tree("gen");
  t.strictSame(outcome(project.cli(ONE)), [0, "gen: 0 written\n", ""]);
  t.strictSame(project.tree("gen"), whole);
});
