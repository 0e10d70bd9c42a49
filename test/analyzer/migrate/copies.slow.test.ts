// `fromPartial` copies what it is given, once all of it has run. A literal must not show that it does neither.
import t from "tap";
import { runPlain, shopProject } from "../../support/ts-proto.ts";

const HEAD = 'import { Customer, Order } from "./gen/shop";\n';
const CONFIG = JSON.stringify({ compilerOptions: { module: "preserve", target: "es2022", strict: true } });

function migrator(options = {}) {
  const plain = shopProject();
  runPlain(plain, "gen", options);
  const generated = Object.entries(plain.tree("gen")).map(([path, text]) => [`gen/${path}`, text]);
  /** `code` declares an `order`. Gives what was left alone. */
  return async (t, code: string): Promise<string[]> => {
    const source = `${HEAD}${code}\nexport const bytes = [...Order.encode(order).finish()];\n`;
    const files = { ...Object.fromEntries(generated), "tsconfig.json": CONFIG, "app.ts": source };
    const project = shopProject(files);
    const { stderr } = project.cli(["migrate", "--write"]);
    t.strictSame((await project.import("app.ts")).bytes, (await shopProject(files).import("app.ts")).bytes, code);
    return stderr.split("\n").filter((line) => line.startsWith("app.ts:"));
  };
}

const migrate = migrator();

await t.test("a message is copied however its keys are assigned to", async (t) => {
  const changes = [
    '[customer.name] = ["b"];',
    '({ a: [...customer.emails] } = { a: ["b"] });',
    'for (customer.name of ["b"]);',
    '(<T extends Customer>(one: T) => { one.name = "b"; })(customer);',
    '((one: Customer | { name: string; id: 1 }) => { one.name = "b"; })(customer);',
    '((one: Partial<Customer>) => { one.name = "b"; })(customer);',
  ];
  const built = 'const customer = Customer.create({ name: "a" });\nconst order = Order.create({ customer });';
  for (const change of changes) t.strictSame(await migrate(t, `${built}\n${change}`), []);
});

await t.test("a value is not copied ahead of a change to it", async (t) => {
  const code = `const tags = ["a", "b"];
const take = (list: string[]) => list.pop() ?? "";
const join = (list: string[]) => list.join();
const customer = Customer.create({ name: "a" });
const parts = [
  Order.create({ tags, id: tags.shift() }),
  Order.create({ tags, id: take(tags) }),
  Order.create({ customer, id: (customer.name = "b") }),
  Order.create({ id: take(tags), tags }),
  Order.create({ tags, id: join(tags) }),
];
const order = Order.create({ id: parts.map((part) => Order.encode(part).finish()).join() });`;
  const left = await migrate(t, code);
  t.match(left, [
    /:7:3: `tags.shift\(\)` changes `tags`/,
    /:8:3: `take\(tags\)` changes/,
    /:9:3: .* changes `customer`/,
  ]);
  t.equal(left.length, 3);
});

await t.test("a spread would lose the defaults that a message inherits", async (t) => {
  const code = `const customer = Customer.decode(Uint8Array.of(10, 1, 97));
const renamed = Customer.create({ ...customer, age: 1 });
const order = Order.create({ customer, billedTo: renamed });
customer.name = "b";`;
  t.match(await migrator({ usePrototypeForDefaults: true })(t, code), [/:3:\d+: .* prototype/, /:4:\d+: .* prototype/]);
});
