import { mkdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import t from "tap";
import { Project, pluginPath, protocPath, root } from "../../../support/project.ts";
import { RuledProject, schema } from "./validate.ts";

t.test("a rule that is not enforced is a warning, and a line in the doc comment", async (t) => {
  const body = `
    import "outer.proto";
    extend buf.validate.StringRules { bool shouty = 1001 [(buf.validate.predefined).cel = { id: "s" expression: "true" }]; }
    // A span.
    message Span {
      option (buf.validate.message).cel = { id: "ordered" expression: "this.from < this.to" };
      option (buf.validate.message).oneof = { fields: ["nope"] };
      int32 from = 1 [@.cel_expression = "this\\n  % 2 == 0 /* even */"];
      int32 to = 2 [@.string.len = 1];
      repeated string tags = 3 [@.repeated.items.string = { [t.shouty]: true pattern: "(?=a)" example: "A" }];
      outer.Ruled ruled = 4;
      outer.Ruled ignored = 5 [@ = { ignore: IGNORE_ALWAYS cel_expression: "false" }];
      repeated Span spans = 6 [@.repeated.unique = true];
      extensions 100;
    }
    extend Span { int32 weight = 100 [@.int32.gt = 0]; }`;
  const project = new RuledProject({
    "proto/t.proto": schema(body, 'edition = "2023";'),
    "proto/outer.proto": schema("message Ruled { int32 n = 1 [@.int32.gt = 0]; }").replace(
      "package t",
      "package outer",
    ),
  });
  const { status, stderr } = project.cli(["generate", "proto", "validate.binpb", "--out", "cli", "--zod"]);
  t.match({ status, stderr }, { status: 0, stderr: /t\.Span: zod does not enforce the CEL rule `ordered`/ });
  const extern = {
    ".outer": project.path("cli/outer.pb.js"),
    ".buf.validate": project.path("cli/buf/validate/validate.pb.js"),
  };
  const { warnings } = await project.build({ extern });
  t.strictSame(
    warnings
      .filter((line) => line.startsWith("t.proto"))
      .map((line) => line.replace(/^t.proto: t.| zod does not enforce/g, "")),
    [
      "Span.from: the CEL rule `this % 2 == 0 /* even */`.",
      "Span.to: the rule `string`, which does not fit here.",
      "Span.tags: the predefined rule `t.shouty`.",
      'Span.tags: the pattern "(?=a)", which is not valid RE2 (RE2 has no (?=).',
      "Span.ruled: the rules within outer.Ruled, which is extern.",
      "Span.spans: the rule `repeated.unique`, which does not fit here.",
      "Span: the oneof rule on [nope], which must name fields, each once.",
      "Span: the CEL rule `ordered`.",
      "weight: the rules of an extension.",
    ],
  );
  t.match(project.read("gen/t.zod.ts"), /A span\.[^/]*?\n( \* - Not enforced.*\n){8} \*\/\nexport const SpanSchema/);
});

t.test("the output", async (t) => {
  const project = new RuledProject({
    "proto/t.proto": schema(`
      import "other.proto";
      message Used { Other other = 1; google.protobuf.Duration wait = 2 [@.duration.gt = {}]; }
      message Unused { string unwanted = 1 [@.string.pattern = "a"]; Unused more = 2; }`),
    "proto/other.proto": schema("message Other { int32 n = 1 [@.int32.gt = 0]; }"),
    "main.ts": 'export { UsedSchema } from "./gen/t.zod.js";',
  });
  await project.build();
  mkdirSync(project.path("plugin"));
  for (const file of ["t.proto", "other.proto"]) {
    project.write({ "all.binpb": (await project.descriptors()).set });
    const args = [`--plugin=protoc-gen-strictproto=${pluginPath}`, "--strictproto_out=zod=true:plugin"];
    t.match(project.node([protocPath, "--descriptor_set_in=all.binpb", ...args, file]), { status: 0 });
  }
  t.strictSame(project.tree("plugin"), project.tree("gen"), "is the same from the plugin, a file at a time");

  const { outputFiles } = await build({
    entryPoints: [project.path("main.ts")],
    bundle: true,
    write: false,
    format: "esm",
    external: ["zod"],
  });
  t.match(outputFiles[0].text, /OtherSchema/);
  t.notMatch(outputFiles[0].text, /unwanted|function re2|t\.Used/, "shakes out what is not used, codecs included");
});

t.test("one message with its schema takes at most 40 kB in a browser, gzipped", async (t) => {
  const project = new Project({
    "proto/shop.proto": readFileSync(`${root}proto/bench/shop.proto`),
    "main.ts": 'export { Order } from "./gen/shop.pb.js"; export { OrderSchema } from "./gen/shop.zod.js";',
  });
  await project.generate({ zod: true });
  const outfile = project.path("bundle.js");
  await build({ entryPoints: [project.path("main.ts")], bundle: true, minify: true, format: "esm", outfile });
  const { length } = gzipSync(readFileSync(outfile));
  t.ok(length <= 40_000, `${length} bytes`);
  const { OrderSchema } = await project.import("bundle.js");
  const { error } = OrderSchema.array().optional().safeParse([1]);
  t.equal(error.issues[0].message, "Invalid input: expected object, received number", "with zod's methods and wording");
});
