import { cpSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { fieldsOf } from "strictproto/runtime";
import t from "tap";
import { hex, Project, root } from "../../support/project.ts";
import { blank } from "../../support/wire.ts";

const WORDS =
  `abstract any arguments as async await bigint boolean break class constructor declare default delete enum eval
  exports from function get globalThis import in infer is keyof let m module namespace never new null number object of r
  readonly require satisfies set static string symbol then this toString type typeof undefined unique unknown using value
  valueOf void w yield _ __proto__ __esModule _1 Array AsyncIterable BigInt Date Error Exclude Infinity Map NaN Object
  Promise Readonly Record Set String Symbol Uint8Array`.split(/\s+/);
const each = (line) => WORDS.map((word, index) => line(word, index + 1)).join("\n");

const COMMENT = `// */ \`\${x}\` \\u000a \u2028 export const evil = 1; \u0007 /* <!--
// @internal @jsx h //# sourceMappingURL=x
// @ts-expect-error`;

const project = new Project({
  "proto/types.proto": `syntax = "proto2"; package types; import "other/same_name.proto";
    ${each((word) => `message ${word} { optional .types.${word} ${word} = 1; map<int32, bytes> more = 2; }`)}
    message User { ${each((word, number) => `repeated .types.${word} f${number} = ${number};`)}
      optional double a = 200 [default = nan]; optional double b = 201 [default = inf]; optional bytes c = 202 [default = "x"]; }`,
  "proto/members.proto": `syntax = "proto2"; package members; import "types.proto";
    message Fields { option deprecated_legacy_json_field_conflicts = true;
      ${each((word, number) => `optional .types.${word} ${word} = ${number};`)} }
    message Cases { option deprecated_legacy_json_field_conflicts = true;
      oneof case { ${each((word, number) => `int32 ${word} = ${number};`)} } }
    message Oneofs { ${each((word, number) => `oneof ${word} { Values v${number} = ${number}; }`)} }
    message Twins { option deprecated_legacy_json_field_conflicts = true;
      optional int32 a_b = 1; optional int32 aB = 2; oneof a__b { int32 c = 3; } }
    message Gone { optional int32 live_one = 1; reserved "liveOne", "to_string", "it's gone", "old_name"; extensions 100 to max; }
    message Extensions { extend Gone { ${each((word, number) => `optional int32 ${word} = ${100 + number};`)} } }
    enum Values { option deprecated_legacy_json_field_conflicts = true; ${each((word, number) => `${word} = ${number};`)} }`,
  "proto/comments.proto": `syntax = "proto3";
    ${COMMENT}
    message Loud { ${COMMENT}
      int32 a = 1; // @ts-nocheck
      ${COMMENT}
      int32 b = 2 [deprecated = true];
    }
    enum HTTPMethod { option deprecated = true; HTTP_METHOD_GET = 0; HTTP_METHOD_2 = 1; POST = 2; }`,
  "proto/it's `a` $\u007bfile} #1?.proto": 'syntax = "proto3"; message Odd {}',
  "proto/facade.proto": 'syntax = "proto3"; import public "it\'s `a` $\u007bfile} #1?.proto";',
  "proto/client.proto": 'syntax = "proto3"; import "facade.proto"; message Client { Odd odd = 1; }',
});
cpSync(join(root, "proto/test/names"), project.path("proto"), { recursive: true });
const { files } = await project.generate();

t.test("any legal name or comment compiles", async (t) => {
  t.strictSame(project.tsc({ stripInternal: true }), []);
  t.strictSame(project.tsc({ version: 5, skipLibCheck: true }), []);
  const asCommonJs = {
    module: "commonjs",
    moduleResolution: "bundler",
    verbatimModuleSyntax: false,
    noEmit: false,
    outDir: "cjs",
    rootDir: "gen",
  };
  t.strictSame(project.tsc({ ...asCommonJs, include: ["gen"] }), []);
  t.notMatch(files.map(({ text }) => text).join(), /@ts-|@internal|^export const evil/m);
});

t.test("and round-trips", async (t) => {
  const sample = ({ type }) => {
    if (type.kind === "message") return type.message.typeName.endsWith("Part") ? { id: 1 } : blank(type.message);
    if (type.kind === "enum") return Object.values(type.enum)[1];
    return { string: "text", bytes: new Uint8Array([1]), int64: 1n }[type.scalar] ?? 1;
  };
  const broken = [];
  let count = 0;
  for (const { path } of files) {
    const types = Object.values(await project.import(`gen/${path}`)).filter(({ encode }) => encode);
    for (const Type of types.filter(({ typeName }) => !typeName.endsWith("Part"))) {
      for (const field of fieldsOf(Type)) {
        const one = sample(field);
        const key = { string: "k", bool: true, int32: 1, int64: 1n }[field.mapKey];
        const value = { singular: one, list: [one], map: new Map([[key, one]]) }[field.cardinality];
        const message = blank(
          Type,
          field.oneof ? { [field.oneof.name]: { case: field.name, value } } : { [field.name]: value },
        );
        const encoded = Type.encode(message);
        if (encoded.length === 0 || !isDeepStrictEqual(Type.decode(encoded), message))
          broken.push(`${Type.typeName}.${field.protoName}`);
        count++;
      }
    }
  }
  t.strictSame(broken, []);
  t.ok(count > 6 * WORDS.length);
});

t.test("the names are the documented ones", async (t) => {
  const clashes = await project.import("gen/clashes.pb.ts");
  t.match(clashes, {
    Map: { typeName: "clashes.Map" },
    Object$: { typeName: "clashes.Object" },
    delete$: { typeName: "clashes.delete" },
  });
  t.equal(clashes.DoorClient.typeName, "clashes.DoorClient");
  t.strictSame(Object.keys(blank(clashes.Properties)).sort(), [
    "1st",
    "constructor$",
    "hasOwnProperty$",
    "odd",
    "quoted",
    "toString$",
    "value",
  ]);
  const { HTTPMethod } = await project.import("gen/comments.pb.ts");
  t.strictSame({ ...HTTPMethod }, { GET: "HTTP_METHOD_GET", HTTP_METHOD_2: "HTTP_METHOD_2", POST: "POST" });
  t.match(project.read("gen/comments.pb.ts"), /@deprecated\n {3}\*\/\n {2}b: number;/);
  t.match(project.read("gen/comments.pb.ts"), "/** @deprecated */\nexport const HTTPMethod");
  t.strictSame(project.read("gen/members.pb.ts").match(/\S.*(?=\?: never)/g), ['"it\'s gone"', "oldName"]);
  t.equal((await project.import("gen/facade.pb.ts")).Odd.typeName, "Odd", "import public passes types on");
  const { Twins } = await project.import("gen/members.pb.ts");
  t.equal(hex(Twins.encode({ aB: 2, aB$$: 1, aB$: { case: "c", value: 3 } })), "080110021803");
});

t.test("names do not depend on the order of declaration", async (t) => {
  const parts = ["message A { message B_C {} }", "message A_B { message C {} }", "message A_B_C {}"];
  for (const order of [parts, parts.toReversed()]) {
    const own = new Project({ "proto/s.proto": `syntax = "proto3"; ${order.join(" ")}` });
    await own.generate();
    const { A_B_C, A_B_C$, A_B_C$$ } = await own.import("gen/s.pb.ts");
    t.strictSame([A_B_C.typeName, A_B_C$.typeName, A_B_C$$.typeName], ["A_B_C", "A.B_C", "A_B.C"]);
  }
});
