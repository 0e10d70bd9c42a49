// The output of ts-proto 1, and a config for the switch that is already there.
import t from "tap";
import { isTsProtoOutput } from "../../dist/generator/output/ts-proto-mark.js";
import { Project } from "../support/project.ts";
import { runPlain, TS_PROTO_FLAGS } from "../support/ts-proto.ts";

const project = new Project({
  "proto/year.proto": `syntax = "proto3";
    message Season { message Date { int32 week = 1; } string name = 1; Date start = 2; }`,
  "tsconfig.json": JSON.stringify({ compilerOptions: { ...TS_PROTO_FLAGS, target: "es2022" } }),
  "app.ts": `import { Season, type Season_DateMessage } from "./gen/year";
export const spring = Season.create({ name: "spring" });
export type When = Season_DateMessage;
`,
});
runPlain(project, "gen", { exportCommonSymbols: false }, ["year.proto"]);
const current = project.read("gen/year.ts");
// As version 1 wrote it: no header, protobufjs, and a suffix on a nested `Date`.
const old = current
  .slice(current.indexOf("/* eslint-disable */"))
  .replace("\n", '\nimport _m0 from "protobufjs/minimal";\n')
  .replace(/import .*@bufbuild.*/, "type BinaryReader = any; type BinaryWriter = any;")
  .replaceAll("Season_Date", "Season_DateMessage");

t.test("ts-proto's output is known by its first comments, or without them by its code", async (t) => {
  t.notMatch(old, /protobufPackage|protoc-gen-ts_proto/);
  t.ok(isTsProtoOutput(old));
  t.ok(isTsProtoOutput(`// @ts-nocheck\n${current}`));
  t.notOk(isTsProtoOutput(`export const template = \`\n${current.split("\n")[0]}\n\`;`));
  t.notOk(isTsProtoOutput("/* eslint-disable */\nexport const own = 1;\n"));
});

t.test("the output of version 1 is migrated, and a name that version 2 changes is listed", async (t) => {
  project.write({ "gen/year.ts": old });
  const { status, stderr } = project.cli(["migrate", "--write"]);
  t.equal(status, 1);
  t.match(project.read("app.ts"), 'export const spring: Season = { name: "spring", start: undefined };');
  t.match(stderr, /^warning: ts-proto 1 wrote the generated files/);
  t.match(stderr, /^app.ts:1:23: ts-proto 2 calls `Season_DateMessage` `Season_Date`; rename it/m);
});

t.test("with a config, what only the schema and the settings show is listed too", async (t) => {
  project.write({
    "app.ts": 'import { Season } from "./gen/year";\nexport const spring = Season.create({ name: "spring" });\n',
    "strictproto.config.js": `export default {
      input: "proto", out: "gen", tsProto: {}, rules: [{ match: "Season.start", required: true }] };`,
  });
  const { status, stderr } = project.cli(["migrate"]);
  t.equal(status, 1);
  t.match(stderr, /^app.ts:2:\d+: .*'undefined' is not assignable to type 'Season_Date'/m);
  t.match(project.cli(["generate"]), { status: 0 }, "the switch overwrites the output of version 1");
});
