// The targets "esm" and "cjs", run by plain Node and checked by both compilers.
import { buildSync } from "esbuild";
import t from "tap";
import { Project, pluginPath, protocPath } from "../../support/project.ts";

const SCHEMAS = {
  "proto/order.proto": `syntax = "proto3"; package shop;
    import "google/protobuf/timestamp.proto"; import public "deep/money.proto";
    enum Status { STATUS_NEW = 0; }
    message Order { string id = 1; Money total = 2; google.protobuf.Timestamp at = 3; reserved "old"; }
    message Unused { string never_bundled = 1; }
    service Shop { rpc Place(Order) returns (Order); }`,
  "proto/deep/money.proto": 'syntax = "proto3"; package shop; message Money { int64 cents = 1; }',
};
const CUSTOMIZER = `{
  name: "extras",
  message(message, out) {
    const codec = out.ref(message);
    out.file(".bytes.ts").print("export const encode", message.name, " = (m: ", codec, ") => ", codec, ".encode(m);");
    out.file(".names.js").print("export const nameOf", message.name, " = ", codec, ".typeName;");
    out.file(".txt").print(message.fullName);
  },
}`;
const BODY = `
  const order = { id: "a", total: { cents: 5n }, at: undefined };
  const copy = shop.Order.decode(shop.encodeOrder(order));
  console.log(toJsonString(shop.Order, shop.OrderSchema.parse(copy)), shop.Shop.typeName, nameOfOrder);`;
const PRINTED = '{"id":"a","total":{"cents":"5"}} shop.Shop shop.Order\n';
const STRICTNESS = `
  import { shop } from "./gen/index.js";
  export const money: shop.Money = { cents: 1n };
  // @ts-expect-error A key is missing.
  shop.Order.encode({ id: "a", total: undefined });
  // @ts-expect-error A reserved name.
  shop.Order.encode({ id: "a", total: undefined, at: undefined, old: 1 });
  // @ts-expect-error The customizer's types were inferred.
  shop.encodeMoney(money).size;
  // @ts-expect-error An rpc is missing.
  export const server: shop.ShopServer = {};`;

for (const target of ["esm", "cjs"]) {
  for (const runtime of target === "esm" ? ["strictproto/runtime"] : ["strictproto/runtime", "inline"]) {
    t.test(`${target}, with the runtime ${runtime}`, async (t) => {
      const imports = [
        ["{ shop }", "./gen/index.js"],
        ["{ nameOfOrder }", "./gen/order.names.js"],
        ["{ toJsonString }", runtime === "inline" ? "./gen/strictproto/index.js" : runtime],
      ];
      const asImports = imports.map(([names, from]) => `import ${names} from "${from}";`).join("\n");
      const project = new Project({
        ...SCHEMAS,
        "package.json": JSON.stringify({ type: target === "esm" ? "module" : "commonjs" }),
        "strictproto.config.mjs": `export default { input: "proto", out: "gen", index: true, zod: true, runtime: "${runtime}", customize: [${CUSTOMIZER}] };`,
        "main.mjs": asImports + BODY,
        "main.cjs": imports.map(([names, from]) => `const ${names} = require("${from}");`).join("\n") + BODY,
        "strict.ts": STRICTNESS,
      });
      const generate = (...flags) => project.cli(["generate", ...flags]);
      generate();
      const asTypeScript = project.tree("gen");
      t.equal(generate("--target", target, "--check").status, 1);
      t.equal(generate("--target", target).stderr, "");
      t.strictSame(
        Object.keys(project.tree("gen")).filter((path) => /^(order|index)\.|(?<!\.d)\.ts$/.test(path)),
        [
          "index.d.ts",
          "index.js",
          ..."bytes.d.ts bytes.js names.js pb.d.ts pb.d.ts.map pb.js txt zod.d.ts zod.js"
            .split(" ")
            .map((end) => `order.${end}`),
        ],
      );
      t.equal(generate("--target", target, "--check").status, 0);

      for (const main of target === "esm" ? ["main.mjs"] : ["main.mjs", "main.cjs"]) {
        t.strictSame(
          project.node(["--no-experimental-require-module", main]),
          { status: 0, stdout: PRINTED, stderr: "" },
          main,
        );
      }
      for (const version of [5, 7]) {
        t.strictSame(project.tsc({ version, verbatimModuleSyntax: false }), [], `strict under TypeScript ${version}`);
      }
      if (target === "esm") {
        const stdin = { contents: 'export { Order } from "./gen/order.pb.js";', resolveDir: project.dir };
        const [{ text }] = buildSync({ stdin, bundle: true, write: false, format: "esm" }).outputFiles;
        t.strictSame([text.includes("shop.Order"), text.includes("never_bundled")], [true, false], "it tree-shakes");
      }
      generate();
      t.strictSame(project.tree("gen"), asTypeScript, "switching back leaves no stale file");
    });
  }
}

t.test("what does not fit", async (t) => {
  const project = new Project(SCHEMAS);
  const generate = (...flags) => project.cli(["generate", "proto", "--out", "gen", ...flags]);
  t.match(generate("--target", "cjs"), { status: 0, stderr: /warning: .* but package\.json has "type": "module"/ });
  t.match(generate("--target", "esm", "--import-extension", ".ts"), { status: 1, stderr: /does not fit the target/ });
  project.write({ "package.json": "{}" });
  t.match(generate("--target", "esm"), { status: 0, stderr: /warning: .* without "type": "module" in package\.json/ });
  for (const [code, problem] of [
    ["export const a: = 1;", /order\.pb\.ts|money\.pb\.ts.*Type expected.*\n {2}in: export const a: = 1;/],
    ['import { f } from "absent"; export const a = f();', /Cannot find module 'absent'/],
  ]) {
    const customize = [{ name: "broken", file: (_, out) => out.print(code) }];
    await t.rejects(project.generate({ target: "cjs", customize }), problem);
  }
});

t.test("a converter of the wrong type shows under skipLibCheck", async (t) => {
  const project = new Project({
    ...SCHEMAS,
    "wrong.ts":
      "export const wrong = { decode: (wire: number): Date => new Date(wire), encode: (date: Date): number => +date };",
    "main.ts":
      'import type { Money } from "./gen/deep/money.pb.js"; export const money: Money = { cents: new Date() };',
  });
  await project.generate({
    target: "esm",
    rules: [{ match: "Money.cents", convert: { from: project.path("wrong.js"), name: "wrong" } }],
  });
  t.match(project.tsc({ skipLibCheck: true }).join(), /^main\.ts.*the converter does not fit/);
});

t.test("the plugin writes the same files", async (t) => {
  const project = new Project({
    ...SCHEMAS,
    "strictproto.config.mjs": 'export default { input: "proto", out: "gen", target: "esm" };',
    "out/.keep": "",
  });
  project.cli(["generate"]);
  const plugin = [
    `--plugin=protoc-gen-strictproto=${pluginPath}`,
    "--strictproto_out=config=strictproto.config.mjs:out",
  ];
  t.equal(project.node([protocPath, ...plugin, "-Iproto", "order.proto", "deep/money.proto"]).stderr, "");
  t.strictSame(project.tree("out"), { ".keep": "", ...project.tree("gen") });
});
