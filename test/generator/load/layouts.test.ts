// Schemas as teams keep them: in buf's modules, beside files to leave out, and importing the common schemas.
import { generate, loadDescriptors } from "strictproto";
import t from "tap";
import { dependency, Project, protocPath, run } from "../../support/project.ts";

const schema = (body = "") => `syntax = "proto3";\n${body}\n`;

function load(project, { input, include = [], ...rest }) {
  const absolute = (paths) => [paths].flat().map((path) => project.path(path));
  return loadDescriptors({ input: absolute(input), include: absolute(include), ...rest });
}

async function inputsOf(project, options) {
  return (await load(project, options)).inputs.toSorted();
}

async function errorOf(project, options) {
  const error = await load(project, options).then(
    () => new Error("it loaded"),
    (reason) => reason,
  );
  return `${error.name}: ${error.message.replaceAll(`${project.dir}/`, "")}`;
}

t.test("the common schemas resolve with nothing installed", async (t) => {
  const project = new Project({
    "proto/a.proto": schema(`
      import "buf/validate/validate.proto";
      import "google/api/annotations.proto";
      import "google/longrunning/operations.proto";
      import "google/rpc/error_details.proto";
      import "google/type/money.proto";
      message A {
        google.type.Money price = 1 [(buf.validate.field).required = true];
        google.rpc.BadRequest problem = 2;
      }
      service S { rpc Run(A) returns (google.longrunning.Operation) { option (google.api.http).get = "/a"; } }`),
  });
  await project.generate({ zod: true });
  t.strictSame(project.tsc({ skipLibCheck: true }), []);
  const { A } = await project.import("gen/a.pb.ts");
  const message = { price: { currencyCode: "EUR", units: 3n, nanos: 0 }, problem: undefined };
  t.strictSame(A.decode(A.encode(message)), message);
  t.throws(() => A.decode(new Uint8Array(0)), { name: "DecodeError" });
  t.match(project.read("gen/google/type/money.pb.ts"), "ISO 4217", "with their comments");
});

t.test("a user's own copy of a common schema wins", async (t) => {
  const project = new Project({
    "proto/a.proto": schema('import "google/type/money.proto"; import "google/type/date.proto";'),
    "vendor/google/type/money.proto": schema("package google.type; message Money { string mine = 1; }"),
  });
  project.node([protocPath, "-Ivendor", "-omoney.binpb", "google/type/money.proto"]);
  const ways = {
    "in an import root": { input: "proto", include: "vendor" },
    "in a descriptor set": { input: ["proto", "money.binpb"] },
    "in protoc's arguments": {
      input: "proto",
      protoc: { args: [`--descriptor_set_in=${project.path("money.binpb")}`] },
    },
  };
  for (const [name, options] of Object.entries(ways)) {
    const { files } = await generate(await load(project, options));
    const texts = Object.fromEntries(files.map(({ path, text }) => [path, text]));
    t.match(texts["google/type/money.pb.ts"], "mine: string;", name);
    t.match(texts["google/type/date.pb.ts"], "year: number;");
  }
});

const MODULES = {
  "api/shop/order.proto": schema('import "money/money.proto"; message Order { Money total = 1; }'),
  "api/old/order.proto": schema("message Order {}"),
  "lib/money/money.proto": schema("message Money {}"),
  "lib/draft/draft.proto": "not a schema yet",
};

t.test("a buf configuration gives the files that buf itself lists", async (t) => {
  const layouts = {
    "v2 with excludes and includes": {
      "buf.yaml":
        "version: v2\nmodules:\n  - path: api\n    excludes: [api/old]\n  - { path: ./lib/, includes: [lib/money] }",
    },
    "a v1 workspace": {
      "buf.work.yaml": "version: v1\ndirectories: [api, lib]",
      "api/buf.yaml": "version: v1\nbuild:\n  excludes:\n    - old",
      "lib/buf.yaml": "version: v1\nbuild: { excludes: [draft] }",
    },
    v1beta1: { "buf.yaml": "version: v1beta1\nbuild:\n  roots: [api, lib]\n  excludes: [api/old, lib/draft]" },
  };
  for (const [name, files] of Object.entries(layouts)) {
    const project = new Project({ ...MODULES, ...files });
    const [input] = Object.keys(files);
    const listed = run(dependency(".bin/buf"), ["ls-files", "--format", "import"], { cwd: project.dir });
    t.strictSame(listed.stdout.trim().split("\n"), ["money/money.proto", "shop/order.proto"], `buf, ${name}`);
    t.strictSame(await inputsOf(project, { input }), ["money/money.proto", "shop/order.proto"], name);
    t.match(await errorOf(project, { input: "." }), `To read the modules that ${input} lists, name that file`);
    if (input === "buf.work.yaml") {
      t.strictSame(await inputsOf(project, { input: "api/buf.yaml" }), ["shop/order.proto"], "one of its modules");
    }
  }
  const plain = new Project({ "buf.yaml": "\ufeffversion: v2\r\nmodules:\r\n", "a/b.proto": schema() });
  t.strictSame(await inputsOf(plain, { input: "buf.yaml" }), ["a/b.proto"], "with no modules, its own folder");
});

t.test("a bad buf configuration names the cause", async (t) => {
  const project = new Project({ "a.proto": schema('import "acme/money.proto";') });
  const cases = [
    ["version: v2\nmodules: [", /^InputError: buf\.yaml:2:\d+: this is not valid YAML/],
    ["version: v3", 'buf.yaml: `version` is "v3", but must be v1 or v2.'],
    ["version: v1\nmodules: []", "`modules` needs `version: v2`"],
    ["version: v2\nmodules: api", "`modules` must be a list"],
    ["version: v2\nmodules: [api]", "each of `modules` must hold keys with values"],
    ["version: v2\nmodules: [{ path: gone }]", "it lists the module gone, which is no folder"],
    [
      "version: v2\ndeps: [buf.build/googleapis/googleapis, buf.build/acme/money]",
      "export that with `buf export buf.build/acme/money -o buf-deps`. Then pass -I buf-deps",
    ],
  ];
  for (const [text, expected] of cases) {
    t.match(await errorOf(project.write({ "buf.yaml": text }), { input: "buf.yaml" }), expected);
  }
});

t.test("exclude leaves files out of an input folder", async (t) => {
  const project = new Project(MODULES);
  const options = { input: "api", include: "lib" };
  t.match(await errorOf(project, options), 'leave one out with --exclude "shop/order.proto", or the setting `exclude`');
  for (const exclude of ["old", "old/", "old/**", "**/old/*.proto", "api/old/order.proto", project.path("api/o*")]) {
    t.strictSame(await inputsOf(project, { ...options, exclude }), ["shop/order.proto"], exclude);
  }
  const { warnings } = await load(project, { ...options, exclude: ["old", "order.proto"] });
  t.strictSame(warnings, [
    'exclude: "order.proto" matches no .proto file in the input folders. To match at any depth, write "**/order.proto".',
  ]);
  t.match(await errorOf(project, { ...options, exclude: "**" }), "`exclude` leaves no .proto file");
});

t.test("an import under another root names the -I to add, and adding it works", async (t) => {
  const project = new Project({
    "proto/shop/a.proto": schema('import "money/money.proto"; message A { Money price = 1; }'),
    "proto/third_party/money/money.proto": schema("message Money {}"),
  });
  t.match(await errorOf(project, { input: "proto" }), "pass -I proto/third_party,");
  t.strictSame(await inputsOf(project, { input: "proto", include: "proto/third_party" }), [
    "money/money.proto",
    "shop/a.proto",
  ]);
});

t.test("so does a copy of a common schema under another root", async (t) => {
  for (const importer of ["proto/a.proto", "proto/z.proto"]) {
    const project = new Project({
      [importer]: schema('import "google/type/money.proto";'),
      "proto/vendor/google/type/money.proto": schema("package google.type; message Money {}"),
    });
    t.match(await errorOf(project, { input: "proto" }), "pass -I proto/vendor,");
    const { paths } = await load(project, { input: "proto", include: "proto/vendor" });
    t.equal(paths.get("google/type/money.proto"), project.path("proto/vendor/google/type/money.proto"));
  }
});

t.test("letter case", async (t) => {
  const project = new Project({ "proto/A.Proto": schema("message A {}"), "proto/User.proto": schema() });
  t.strictSame(await inputsOf(project, { input: "proto/A.Proto" }), ["A.Proto"], "a file that is named");
  const walked = await load(project, { input: "proto" });
  t.strictSame(walked.inputs, ["User.proto"]);
  t.match(walked.warnings.join(), /A\.Proto is skipped, since its name does not end in a lower-case "\.proto"/);
  t.strictSame((await load(project, { input: ["proto", "proto/A.Proto"] })).warnings, []);

  for (const name of ["User.proto", "google/protobuf/any.proto", "google/type/date.proto"]) {
    project.write({ "proto/b.proto": schema(`import "${name.toUpperCase()}";`) });
    t.match(await errorOf(project, { input: "proto" }), `The file is "${name}", which differs only in letter case.`);
  }
});

t.test("a character that came along with pasted text is named", async (t) => {
  const cases = [
    [schema("// é\u00a0\nmessage\u00a0A {}"), "a.proto:3:8: a no-break space (U+00A0) is allowed only in comments"],
    [Buffer.from(schema("message\u00a0A {}"), "latin1"), "a.proto:2:8: a no-break space (U+00A0)"],
    [schema("\u200bmessage A {}"), "a.proto:2:1: an invisible character (U+200B)"],
    ["syntax = “proto3”;", "a.proto:1:10: a curly quote (U+201C)"],
    [schema("message Größe {}"), 'a.proto:2:11: "ö" (U+00F6)'],
  ];
  for (const [text, expected] of cases) {
    t.match(await errorOf(new Project({ "a.proto": text }), { input: "a.proto" }), expected);
  }
});
