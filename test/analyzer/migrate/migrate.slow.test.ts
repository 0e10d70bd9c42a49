import { chmodSync, readFileSync, statSync } from "node:fs";
import t from "tap";
import { Project, run } from "../../support/project.ts";
import { runPlain, shopProject, TS_PROTO_FLAGS } from "../../support/ts-proto.ts";
import { callsFor } from "../../support/ts-proto-calls.ts";

const compilerOptions = { module: "esnext", moduleResolution: "bundler", target: "es2022", types: ["node"] };
const tsconfig = (more = {}) => JSON.stringify({ compilerOptions: { ...compilerOptions, strict: true, ...more } });

const plain = shopProject();
runPlain(plain, "gen", { oneof: "unions" });
const generated = Object.fromEntries(Object.entries(plain.tree("gen")).map(([path, text]) => [`gen/${path}`, text]));
const projectWith = (files) => shopProject({ ...generated, "tsconfig.json": tsconfig(), ...files });

await t.test("rewritten calls give the same bytes, before and after the switch", async (t) => {
  const source = callsFor({ oneof: "unions" });
  const project = projectWith({ "app.ts": source });
  const { bytes, log } = await projectWith({ "app.ts": source }).import("app.ts");

  const preview = project.cli(["migrate"]);
  t.equal(preview.status, 0, preview.stderr);
  t.equal(project.read("app.ts"), source, "nothing is written without --write");
  const patched = projectWith({ "app.ts": source });
  run("git", ["apply"], { cwd: patched.dir, input: preview.stdout });
  t.match(project.cli(["migrate", "--write"]), { status: 0, stdout: /^$/, stderr: /^Rewrote \d+ places in 1 file/ });
  const migrated = project.read("app.ts");
  t.equal(patched.read("app.ts"), migrated, "the diff is what is written");
  t.notMatch(migrated, /\.(create|fromPartial)\(/);
  for (const comment of source.match(/\/\*.*?\*\/|\/\/ .*/g)) t.ok(migrated.includes(comment), `keeps ${comment}`);
  t.match(migrated, 'const shared: Customer = { name: "first", emails: [], age: undefined };');
  t.match(migrated, "\n  status: Status.STATUS_UNSPECIFIED,\n  customer: undefined,\n");

  await project.generate({ tsProto: { oneof: "unions" } });
  t.strictSame(project.tsc(TS_PROTO_FLAGS), []);
  const after = await project.import("app.ts");
  t.strictSame(after.bytes, bytes);
  t.strictSame(after.log, log, "side effects happen once and in their order");
});

await t.test("what cannot be rewritten safely is listed and left alone", async (t) => {
  const refused = {
    "export const d = [some].map(Order.fromPartial);": "is not called here",
    "export const { create } = Order;": "is not called here",
    "export const e = Order.create({ customer: thing });": "of type `object`, so its keys are unknown",
    "export const f = Order.create({ lines: JSON.parse(text) });": "of type `any`",
    "export const g = Order.create({ labels: { a: some.id } });": "left out of the map",
    'export const h = Order.create({ [text]: "" } as {});': "not known to be a field",
    "export type I = DeepPartial<Order>;": "is gone after the switch",
    "export const j = <T>(type: MessageFns<T>) => type.create();": "more than one type of message",
    "export const k = Nothing.create() ? 1 : 2;": "would not compile",
    "Order.create();": "starts a statement",
  };
  const head = `import { type DeepPartial, type MessageFns, Nothing, Order } from "./gen/shop";
declare const some: { id?: string }, thing: object, text: string;
export const own = [{ create: (object: object) => object }.create({}), Object.create(null)];
`;
  const source = `${head}${Object.keys(refused).join("\n")}\n`;
  const project = projectWith({ "app.ts": source });
  const { status, stderr } = project.cli(["migrate", "--write"]);
  t.equal(status, 1);
  const lines = stderr.split("\n").filter((line) => line.startsWith("app.ts:"));
  t.match(lines.shift(), /^app.ts:1:15: `DeepPartial` is gone after the switch/);
  t.equal(lines.length, Object.keys(refused).length, stderr);
  for (const [index, reason] of Object.values(refused).entries()) {
    t.ok(lines[index]?.startsWith(`app.ts:${index + 4}:`) && lines[index].includes(reason), reason);
  }
  t.equal(project.read("app.ts"), source);
});

await t.test("files keep their form, and imports follow", async (t) => {
  const latin1 = Buffer.from(
    'import { Nothing } from "./gen/shop";\nexport const a = Nothing.create(); // é\n',
    "latin1",
  );
  const project = projectWith({
    "windows.ts":
      '\uFEFFimport { Order_Line as Line } from "./gen/shop.js";\r\nexport const a = Line.create({\r\n\tsku: "é",\r\n});\r\n',
    "unused.ts": `import type { Order } from "./gen/shop";
import { Customer } from "./gen/shop";
export const set = (order: Order) => { order.customer = Customer.create(); };
`,
    "last.ts": `import { type Order, Customer } from "./gen/shop";
export const get = (): Order["customer"] => Customer.create();
`,
    "shadow.ts": `import * as shop from "./gen/shop";
export const line = (Unit: string) => shop.Order_Line.create({ sku: Unit });
`,
    "latin1.ts": latin1,
  });
  chmodSync(project.path("windows.ts"), 0o750);
  t.match(project.cli(["migrate", "--write"]), { status: 1, stderr: /latin1.ts:2:\d+: the file is not valid UTF-8/ });
  t.equal(
    project.read("windows.ts"),
    '\uFEFFimport { Order_Line as Line } from "./gen/shop.js";\r\nimport { Unit } from "./gen/unit.js";\r\n' +
      'export const a: Line = {\r\n\tsku: "é",\r\n\tquantity: 0,\r\n\tunit: Unit.UNIT_PIECE,\r\n};\r\n',
  );
  t.equal(statSync(project.path("windows.ts")).mode & 0o777, 0o750);
  t.equal(
    project.read("unused.ts"),
    `import type { Order } from "./gen/shop";
export const set = (order: Order) => { order.customer = { name: "", emails: [], age: undefined }; };
`,
  );
  t.match(project.read("last.ts"), 'import { type Order } from "./gen/shop";');
  t.match(project.read("shadow.ts"), 'import { Unit as Unit2 } from "./gen/unit";');
  t.strictSame(readFileSync(project.path("latin1.ts")), latin1);
});

await t.test("without strictNullChecks, no type shows that a value is there", async (t) => {
  const project = projectWith({
    "tsconfig.json": tsconfig({ strict: false }),
    "app.ts": 'import { Customer } from "./gen/shop";\nexport const f = (name: string) => Customer.create({ name });\n',
  });
  t.match(project.cli(["migrate"]).stdout, 'name: name ?? ""');
});

await t.test("it follows references, and does not guess at defaults behind declarations", async (t) => {
  const use = (from) => `import { Customer } from "${from}";\nexport const one = Customer.create();\n`;
  const project = projectWith({
    "gen/tsconfig.json": tsconfig({ composite: true, outDir: "../built", skipLibCheck: true }),
    "app/tsconfig.json": JSON.stringify({ compilerOptions, references: [{ path: "../gen" }] }),
    "app/source.ts": use("../gen/shop"),
    "app/packaged.ts": use("packaged"),
    "node_modules/packaged/index.d.ts": `export interface Customer { name: string }
      export declare const Customer: { create(base?: DeepPartial<Customer>): Customer };
      type Builtin = string; export type DeepPartial<T> = T extends Builtin ? T : Partial<T>;`,
  });
  const { stdout, stderr } = project.cli(["migrate", "-p", "app"]);
  t.match(stdout, '+export const one: Customer = { name: "", emails: [], age: undefined };');
  t.match(stderr, /app.packaged.ts:2:20: `Customer.create` has its defaults hidden behind node_modules/);
});

await t.test("a project without plain ts-proto output is an error", async (t) => {
  const project = new Project({ "tsconfig.json": tsconfig(), "app.ts": "export {};" });
  t.match(project.cli(["migrate"]), { status: 1, stderr: /holds no output of plain ts-proto/ });
});
