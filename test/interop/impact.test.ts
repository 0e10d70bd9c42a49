// impact and fill through the command line, with other kinds of output and with bad input.
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import t from "tap";
import { after, SOURCES } from "../analyzer/fill/cases.ts";
import { fillProject, LEFTOVERS } from "../analyzer/fill/project.ts";
import { KINDS, placesOf, placesProject } from "../analyzer/impact/places-project.ts";
import { Project } from "../support/project.ts";

const impact = (project, ...flags) => project.cli(["impact", "--against", "old", ...flags]);

for (const config of [{ target: "esm" }, { target: "cjs" }, { runtime: "inline", comments: false }]) {
  t.test(`with ${JSON.stringify(config)}`, async (t) => {
    const project = placesProject(config);
    t.equal(project.cli(["generate"]).status, 0);
    const { stdout, stderr } = impact(project, "--format", "json");
    t.notMatch(stderr, "warning");
    for (const kind of KINDS) {
      const { marked, found } = placesOf(kind, JSON.parse(stdout));
      t.strictSame(found, marked, kind);
    }

    const unfilled = await fillProject(SOURCES, config);
    t.match(unfilled.cli(["fill", "src", "--write"]).stderr, LEFTOVERS);
    for (const [path, text] of Object.entries(SOURCES)) t.equal(unfilled.read(path), after(text), path);
  });
}

const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, module: "nodenext", skipLibCheck: true },
  include: ["src"],
});
const schema = (field = "", value = "") => `syntax = "proto3"; package shop;
enum Status { STATUS_NEW = 0; STATUS_PAID = 1; ${value} }
message Order { string id = 1; string note = 2; Status status = 3; ${field} }`;
const IMPORT = 'import type { Order } from "./gen/shop.pb.js";\n';
const literal = (more = "") =>
  `${IMPORT}export const order: Order = { id: "", note: "", status: "STATUS_NEW"${more} };\n`;

function shop(files, config = {}) {
  const project = new Project({
    "tsconfig.json": TSCONFIG,
    "strictproto.config.js": `export default ${JSON.stringify({ input: "proto", out: "src/gen", ...config })};`,
    "old/shop.proto": schema(),
    "proto/shop.proto": schema("bool gift_wrap = 4;"),
    ...files,
  });
  const { status, stderr } = project.cli(["generate"]);
  if (status !== 0) throw new Error(stderr);
  return project;
}

t.test("impact: stale files are named, and searched as they are", async (t) => {
  const project = shop({
    "proto/shop.proto": schema(),
    "src/a.ts": `${literal()}export const copy = (given: Order): Order => ({ ...given, id: "" });
export const fixture: Order = { ...order, id: "" };
export const row = (given: Order) => [given.id, given.note, given.status];
export function label(given: Order) { switch (given.status) { case "STATUS_PAID": return 1; } }`,
  });
  t.strictSame(impact(project), { status: 0, stdout: "No changes to the schemas against old.\n", stderr: "" });
  t.equal(impact(project, "--format", "json", "-p", "missing.json").stdout, "[]\n", "no change opens no project");
  project.write({ "proto/shop.proto": schema("bool gift = 4;", "STATUS_HELD = 2;") });
  const { status, stdout, stderr } = impact(project, "--format", "json");
  t.equal(status, 0);
  t.match(stderr, "warning: The generated files are stale (src/gen/shop.pb.ts)");
  const places = JSON.parse(stdout).flatMap((entry) => entry.places.map(({ kind, line }) => `${kind} ${line}`));
  t.strictSame(places, ["builds 2", "inherits 4", "drops 5", "switch 6"]);
});

t.test("impact: exit codes, and what was not looked at", async (t) => {
  const project = shop({
    "old/shop.proto": schema("bool gone = 5;"),
    "src/a.ts": 'import { lost } from "@shop/lost";\nlost(',
    "test/a.ts": literal().replace("./gen", "../src/gen"),
    "other/tsconfig.json": "{}",
    "other/a.ts": "export {};",
  });
  const { status, stdout, stderr } = impact(project);
  t.equal(status, 1);
  t.match(stdout, "No place in the code was found, but see the warnings.");
  t.match(stderr, "No tsconfig lists test/a.ts");
  t.match(stderr, '"@shop/lost" in src/a.ts');
  t.match(stderr, /src\/a\.ts:2:\d+: .* Places in this file may be missing/);
  const allowed = impact(project, "--allow-breaking", "-p", "other");
  t.equal(allowed.status, 0);
  t.match(allowed.stderr, "No project holds the code that is generated for the changed schemas");
  t.match(impact(project, "-p", "missing.json"), { status: 1, stderr: /^error: missing\.json does not exist/ });
  t.match(project.cli(["impact"]), { status: 2, stderr: /--against/ });
  t.match(impact(new Project()), { status: 2, stderr: /strictproto\.config\.ts, and this folder has none/ });
});

t.test("hardened ts-proto", async (t) => {
  const source = (keys) => `import type { Order } from "./gen/shop.js";
export const order: Order = { id: ""${keys} };
export const fixture: Order = { ...order, id: "" };
export const row = (given: Order) => [given.id, given.note, given.status, given.old_name];
`;
  const fields = "int64 total_cents = 4; reserved 5; oneof payment { string card = 6; }";
  const project = shop(
    {
      "old/shop.proto": schema("bool old_name = 5;"),
      "proto/shop.proto": schema(fields, "STATUS_HELD = 2;"),
      "src/a.ts": source(""),
    },
    { tsProto: { forceLong: "string", snakeToCamel: false } },
  );
  const placesIn = ({ stdout }) =>
    JSON.parse(stdout).flatMap(({ element, places }) => places.map(({ kind, line }) => `${element} ${kind} ${line}`));
  const result = impact(project, "--format", "json");
  t.match(result.stderr, /^warning: The code was not looked at for shop\.Status\.STATUS_HELD: /);
  const of = (field) => ["builds 2", "inherits 3", "drops 4"].map((place) => `shop.Order.${field} ${place}`);
  t.strictSame(placesIn(result), [...of("card"), "shop.Order.old_name uses 4", ...of("total_cents")]);
  t.equal(project.cli(["fill", "src", "--write"]).status, 0);
  t.equal(project.read("src/a.ts"), source(', note: "", status: 0, total_cents: "0", card: undefined'));
});

t.test("fill: paths, fields and values", async (t) => {
  const files = { "src/one/a.ts": literal().replace("./gen", "../gen"), "src/b.ts": literal(), "notes/a.ts": "" };
  const project = shop(
    { ...files, "proto/shop.proto": schema("bool gift_wrap = 4; optional int32 rank = 5;") },
    { omittable: true },
  );
  symlinkSync("../b.ts", project.path("src/one/link.ts"));
  const original = project.tree(".");
  const fill = (...args) => project.cli(["fill", ...args]);

  const shown = fill("src/b.ts");
  t.match(shown, { status: 0, stdout: /^--- a\/src\/b\.ts\n.*^\+export .*, giftWrap: false \};$/ms });
  t.match(shown.stderr, "Would add 1 key in 1 file. Add --write to do so.\n");
  for (const [args, status, error] of [
    [[], 2, "name a path or a --field"],
    [["absent"], 1, "absent: no such file or folder."],
    [["notes"], 1, "notes: no tsconfig lists a file here."],
    [["--field", "gift"], 2, "name the message and its field"],
    [["--field", "Order.giftWarp"], 1, 'Did you mean "Order.giftWrap"?'],
    [["src", "--value", "1, other: 2"], 2, "is not one TypeScript expression"],
    [["src", "--value", "true // why"], 2, "is not one TypeScript expression"],
    [["src", "--value", "1 +"], 1, "Nothing was written, since the result would not parse"],
  ]) {
    t.match(fill(...args, "--write"), { status, stderr: error }, error);
  }
  t.strictSame(project.tree("."), original, "nothing was written so far");

  t.equal(fill("src/one", "--field", "shop.Order.gift_wrap", "--value", "1 > 2", "--write").status, 0);
  t.match(project.read("src/one/a.ts"), '"STATUS_NEW", giftWrap: 1 > 2 };');
  t.equal(project.read("src/b.ts"), literal(), "a file outside the path stays, even if a link inside leads to it");
  t.equal(fill("--field", "Order.rank", "--write").status, 0);
  t.equal(project.read("src/b.ts"), literal(", rank: undefined"), "a key that may be left out is added if it is named");
});

t.test("fill: a broken file stops all writing", async (t) => {
  const project = shop({ "src/a.ts": literal(), "src/b.ts": `${literal()}if (` });
  t.match(project.cli(["fill", "src", "--write"]), { status: 1, stderr: /would not parse:\nsrc\/b\.ts:3/ });
  const latin1 = Buffer.from(`${literal()}// caf\xe9\n`, "latin1");
  writeFileSync(project.path("src/b.ts"), latin1);
  t.match(project.cli(["fill", "src", "--write"]), { status: 1, stderr: /src\/b\.ts is not UTF-8/ });
  t.strictSame([project.read("src/a.ts"), readFileSync(project.path("src/b.ts"))], [literal(), latin1]);
});
