// tsc's time on schemas that are wide in one way, beside its time on protobuf-es's output for them.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { bundledProtoc } from "../../../dist/generator/load/bundled.js";
import { dependency } from "../../support/project.ts";
import { LIBRARIES, mustRun, OURS } from "../peers/libraries.ts";
import { times } from "../peers/random.ts";
import { median, printTable, ratio, whole } from "../peers/report.ts";

const SIZES = [100, 1000, 10_000];
/** The types of the cases lie in files of this many. tsc is quadratic in the consts of one file, whoever generates it. */
const TYPES_PER_FILE = 250;

const FIELD_TYPES = ["int32", "string", "Part0", "repeated string", "optional int64", "bytes", "map<string, int32>"];
const lines = (count, make) => times(count, make).join("\n");
// Field numbers from 19,000 to 19,999 are reserved.
const odd = (index) => 2 * index + (index < 9000 ? 1 : 2001);
const oneof = (size) => `oneof event { ${lines(size, (i) => `Part${i} case${i} = ${odd(i)};`)} }`;

/** For a size: how many other messages the schema needs, and its text. */
const SHAPES = {
  "a oneof of messages": (size) => [size, `message Wide { ${oneof(size)} }`],
  "the same, with a field among the cases": (size) => [size, `message Wide { int64 time = ${size}; ${oneof(size)} }`],
  "a message's fields": (size) => [
    1,
    `message Wide { ${lines(size, (i) => `${FIELD_TYPES[i % FIELD_TYPES.length]} field${i} = ${i + 1};`)} }`,
  ],
  "an enum's values": (size) => [
    0,
    `enum Code { ${lines(size, (i) => `CODE_${i}_NAME = ${i};`)} }
     message Wide { Code one = 1; repeated Code many = 2; map<string, Code> named = 3; }`,
  ],
};

const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, target: "es2022", module: "nodenext", noEmit: true, skipLibCheck: true, types: [] },
});

function schemaFiles([types, text]) {
  const file = (body) => `syntax = "proto3";\npackage wide;\n${body}\n`;
  const parts = times(Math.ceil(types / TYPES_PER_FILE), (part) => {
    const first = part * TYPES_PER_FILE;
    const message = (i) => `message Part${first + i} { int32 count = 1; string name${first + i} = 2; }`;
    return [`parts${part}.proto`, file(lines(Math.min(TYPES_PER_FILE, types - first), message))];
  });
  const imports = parts.map(([name]) => `import "${name}";\n`).join("");
  return [["wide.proto", file(imports + text)], ...parts];
}

/** From a descriptor set without source info, which protoc-gen-es would search once for each field. No file has comments. */
function generateWithPeer([root], files, out) {
  const set = join(root, "set.binpb");
  mkdirSync(out, { recursive: true });
  mustRun(bundledProtoc(), ["-I", root, "-o", set, ...files]);
  const plugin = `--plugin=protoc-gen-es=${dependency("@bufbuild/protoc-gen-es/bin/protoc-gen-es")}`;
  const options = "--es_opt=target=ts,import_extension=js";
  mustRun(bundledProtoc(), [`--descriptor_set_in=${set}`, plugin, `--es_out=${out}`, options, ...files]);
}

const GENERATORS = { [OURS]: LIBRARIES[OURS].generate, "protobuf-es": generateWithPeer };

function checkTime(folder) {
  const start = performance.now();
  mustRun(process.execPath, [dependency("typescript/bin/tsc"), "-p", folder]);
  return performance.now() - start;
}

export function measureWideSchemas(project, sizes = SIZES) {
  const rows = Object.entries(SHAPES).map(([shape, make], index) => {
    const cells = sizes.map((size) => {
      const folder = `wide/${index}-${size}`;
      const files = schemaFiles(make(size));
      project.write(Object.fromEntries(files.map(([name, text]) => [`${folder}/proto/${name}`, text])));
      const outputs = Object.entries(GENERATORS).map(([library, generate]) => {
        const names = files.map(([name]) => name);
        generate([project.path(folder, "proto")], names, project.path(folder, library));
        project.write({ [`${folder}/${library}/tsconfig.json`]: TSCONFIG });
        return project.path(folder, library);
      });
      const pairs = times(size > 1000 ? 1 : 3, () => outputs.map(checkTime));
      return `${whole(median(pairs.map(([ours]) => ours)))} ms, ${ratio(median(pairs.map(([ours, peer]) => ours / peer)))}`;
    });
    return [shape, ...cells];
  });
  printTable("tsc on wide schemas, and its ratio to protobuf-es", ["Size of", ...sizes.map(whole)], rows);
}
