// One run of impact and one of buf over a folder that holds a file for each kind of change.
import t from "tap";
import { dependency, Project, run } from "../../support/project.ts";
import { CASES } from "./wire-cases.ts";

// Only the two rules that the cases use.
const VALIDATE = `syntax = "proto2"; package buf.validate; import "google/protobuf/descriptor.proto";
message FieldRules { optional bool required = 25; } message OneofRules { optional bool required = 1; }
extend google.protobuf.FieldOptions { optional FieldRules field = 1159; }
extend google.protobuf.OneofOptions { optional OneofRules oneof = 1159; }`;

const project = new Project({
  "strictproto.config.js": 'export default { input: "new", out: "gen" };',
  "old/buf/validate/validate.proto": VALIDATE,
  "new/buf/validate/validate.proto": VALIDATE,
});
for (const [index, [, before, after, , options = {}]] of CASES.entries()) {
  const { syntax = 'syntax = "proto3";', packageSuffix = "" } = options;
  const imports = after.includes("buf.validate") ? 'import "buf/validate/validate.proto";' : "";
  project.write({
    [`old/c${index}.proto`]: `${syntax} package c${index}; ${before}`,
    [`new/c${index}.proto`]: `${syntax} package c${index}${packageSuffix}; ${imports} ${after}`,
  });
}

const config = JSON.stringify({ version: "v2", breaking: { use: ["WIRE"] } });
const bufArguments = ["breaking", "new", "--against", "old", "--error-format", "json"];
const buf = run(dependency(".bin/buf"), bufArguments, {
  cwd: project.write({ "new/buf.yaml": config, "old/buf.yaml": config }).dir,
  env: { BUF_CACHE_DIR: project.path("buf-cache") },
});
t.equal(buf.status, 100, "buf finds breaking changes", buf);
const complaints = buf.stdout
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const { status, stdout, stderr } = project.cli(["impact", "--against", "old", "--format", "json"]);
t.equal(status, 1, "impact exits with 1", { stderr });
const entries = JSON.parse(stdout);
t.ok(CASES.length >= 40);

for (const [index, [name, , , expected, { beyondBuf = false } = {}]] of CASES.entries()) {
  const own = entries.filter(({ element }) => element.startsWith(`c${index}.`));
  const listed = own.map(({ change, element, breaksWire }) => {
    return `${change} ${element.replace(/^c\d+\./, "").replace(/^proto$/, "file")}${breaksWire ? "!" : ""}`;
  });
  const ofBuf = complaints.filter(({ path }) => path === `new/c${index}.proto`);
  const breaks = own.some(({ breaksWire }) => breaksWire);
  t.strictSame({ listed, bufObjects: ofBuf.length > 0 }, { listed: expected, bufObjects: breaks && !beyondBuf }, name, {
    ofBuf,
  });
}
