import { buildSync } from "esbuild";
import t from "tap";
import { Project } from "../../support/project.ts";

const proto = (name, body) => `syntax = "proto3"; ${name && `package ${name};`} ${body}`;
const schemas = {
  "proto/shop/order.proto": proto(
    "shop.v1",
    'import public "money.proto"; message Order { message Line {} money.Money total = 1; }',
  ),
  "proto/shop/z.proto": proto("shop.v1", "message Order_Line { bool flat = 1; } message Money {} message OrderNote {}"),
  "proto/shop/top.proto": proto("shop", "message a { message b {} } enum Kind { KIND_A = 0; }"),
  "proto/shop/ab.proto": proto("shop.a_b", "message Inner {}"),
  "proto/money.proto": proto("money", "message Money { int32 cents = 1; } message Rate {}"),
  "proto/reserved.proto": proto("in.default.class.d", "message Word {}"),
  "proto/upper.proto": proto("Money", "message Loud {}"),
  "proto/bare.proto": proto("", "message Bare {}"),
  "proto/empty.proto": proto("nothing", ""),
};
const notes = {
  name: "notes",
  message(message, out) {
    out.file(".notes.ts").print(`export interface ${message.name}Note { note: string }`);
    out.file(".notes.ts").print(`export const ${message.name}Size: number = ${message.fields.length};`);
    out.file(".md").print(`export const ${message.name} = 1;`);
  },
};

t.test("namespaces follow the packages", async (t) => {
  const project = new Project({
    ...schemas,
    "use.ts": `
      import { in$, shop } from "./gen/index.js";
      export const order: shop.v1.Order = { total: { cents: 1 } };
      export const flat: shop.v1.Order_Line = { flat: true };
      export const note: shop.v1.OrderNote$ = { note: "" };
      export const word: in$.default.class.d.Word = {};`,
  });
  const { files } = await project.generate({ index: true, customize: [notes] });
  t.strictSame(project.tsc(), []);
  const { shop, money, Money, in$, Bare, nothing } = await project.import("gen/index.ts");
  t.strictSame(shop.v1.Order.decode(shop.v1.Order.encode({ total: { cents: 5 } })), { total: { cents: 5 } });
  t.equal(shop.v1.OrderSize, 1, "a sibling file's export");
  t.equal(shop.v1.Order_Line.typeName, "shop.v1.Order_Line", "a name that is spelled out wins");
  t.equal(shop.v1.Order_Line$.typeName, "shop.v1.Order.Line");
  t.equal(shop.a_b.Inner.typeName, "shop.a_b.Inner", "a package wins over a type");
  t.equal(shop.a_b$.typeName, "shop.a.b");
  t.equal(shop.v1.Money.typeName, "shop.v1.Money", "a public import stays in its own package");
  t.notOk("Rate" in shop.v1);
  t.strictSame([money.Money.typeName, Money.Loud.typeName], ["money.Money", "Money.Loud"]);
  t.equal(new Set(files.map(({ path }) => path.toLowerCase())).size, files.length, "paths differ in more than case");
  t.equal(in$.default.class.d.Word.typeName, "in.default.class.d.Word");
  t.equal(Bare.typeName, "Bare", "no package: at the top");
  t.strictSame(Object.keys(nothing), []);

  const stdin = { contents: 'export { Rate } from "./gen/index/money_.ts";', resolveDir: project.dir };
  const [bundle] = buildSync({ stdin, bundle: true, write: false, format: "esm" }).outputFiles;
  t.match(bundle.text, '"money.Rate"');
  t.notMatch(bundle.text, '"money.Money"', "what is not used is shaken out");
});

t.test("defaultPackage, with importExtension", async (t) => {
  const project = new Project(schemas);
  await project.generate({ index: true, defaultPackage: "shop.misc", importExtension: ".ts" });
  const index = await project.import("gen/index.ts");
  t.equal(index.shop.misc.Bare.typeName, "Bare");
  t.notOk("Bare" in index);
  t.match(project.read("gen/index.ts"), 'export * as shop from "./index/shop.ts";');
  await t.rejects(project.generate({ defaultPackage: "my-types" }), /defaultPackage: must be the name of a package/);
});

t.test("the index knows a customizer's exports in any form", async (t) => {
  const project = new Project({ "proto/a.proto": proto("p", ""), "proto/b.proto": proto("p", "") });
  const file = ({ name }, out) =>
    out.file(".x.ts").print(`
      /*
export const example = 1;
      */
      export const first = "${name}", second = "${name}"; export type Both = 1;
      export const { deep: [third = "", ...rest] } = { deep: ["${name}"] };
      export namespace space { export const inner = "${name}"; }
      export { first as renamed, type Both as Again };
      export default 1;`);
  await project.generate({ index: true, customize: [{ name: "forms", file }] });
  t.strictSame(project.tsc({ isolatedDeclarations: false, erasableSyntaxOnly: false }), []);
  const { p } = await project.import("gen/index.ts");
  const names = ["first", "renamed", "rest", "second", "space", "third"];
  t.strictSame(
    Object.keys(p),
    names.flatMap((name) => [name, `${name}$`]),
  );
  t.strictSame([p.third, p.third$], ["a", "b"]);
});

t.test("a transform sees the index", async (t) => {
  const seen = [];
  await new Project(schemas).generate({
    index: true,
    customize: [{ name: "spy", transform: ({ path }) => void seen.push(path) }],
  });
  t.ok(seen.includes("index.ts") && seen.includes("index/shop/v1.ts"));
});
