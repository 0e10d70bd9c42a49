// What tsc makes of `exhaustive`, `Fields`, `fieldMask` and `sample`, on the code that 0.1.0 generated.
import { cpSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { Project, root } from "../support/project.ts";

const HEAD = `import { applyFieldMask, exhaustive, type Fields, fieldMask } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import { type FieldMask, structFromJson } from "strictproto/wkt";
import { Person } from "./derived/people.pb.js";
import { Converted, Customer, Order } from "./gen/shop/v1/order.pb.js";
declare const order: Order, customer: Customer, converted: Converted, text: string;`;

/** Each is a block of code, with what tsc's error must say if there is to be one. */
const CASES = [
  ["const { email, avatar, ...rest } = customer; exhaustive(rest);"],
  ["const { email, ...rest } = customer; exhaustive(rest);", /UnhandledFields<"avatar">/],
  ["const { ...rest } = customer; exhaustive(rest);", /UnhandledFields<"(avatar|email)" \| "(avatar|email)">/],
  ["exhaustive({} as Pick<Order, '$brand' | '$unknown' | 'coupon'>);"],
  ["exhaustive({} as Pick<Converted, 'omitted'>);", /UnhandledFields<"omitted">/],
  ["exhaustive({} as Pick<Order, 'note'> | Pick<Order, 'coupon'>);", /UnhandledFields<"note">/],
  ["exhaustive({} as { loose: any });", /UnhandledFields<"loose">/],
  ["const labels: Record<keyof Fields<Customer>, 1> = { email: 1, avatar: 1 };"],
  ["const key: keyof Fields<Order> = 'coupon';", /"coupon"/],
  ["const all: Required<Fields<Pick<Converted, 'omitted' | '$unknown'>>> = {};", /'omitted' is missing/],
  ["const mask: FieldMask = fieldMask(Order, ['customer.email', 'placedAt', 'card', 'voucher.sku', '*']);"],
  ["fieldMask(Order, []); fieldMask(Order, ['lines.*.sku', 'bySku.a.quantity', 'bySku.`a.b`.sku', 'history.-1']);"],
  [`fieldMask(Order, ['${"parent.".repeat(40)}voucher.sku', 'labels.fields.a.listValue.values']);`],
  ["const paths = ['id', 'note'] as const; fieldMask(Order, paths);"],
  ["fieldMask(Converted, ['id', 'byNumber.1', 'dates.a', 'date', 'object', 'value', 'list', 'omitted']);"],
  ["fieldMask(Person, ['home.city', 'joined', 'scores.a']);"],
  ["fieldMask(Order, ['id', 'customer.emial']);", /"customer.emial".*Did you mean '"customer.email"'/],
  ...[
    ...["coupon", "$unknown", "payment", "payment.value", "placed_at", "id.length", "lines.0", "lines.length"],
    ...["customer.", "customer.*", "bySku.a.b", "history.a", "bySku.size.size", "status.length", "card.length", ""],
    `${"parent.".repeat(40)}sku`,
  ].map((path) => [`fieldMask(Order, ['bySku.a', '${path}']);`, /is not assignable/]),
  ...["date.getTime", "object.a", "value.a", "list.*", "view.length", "dates.a.seconds"].map((path) => [
    `fieldMask(Converted, ['${path}']);`,
    /is not assignable/,
  ]),
  ["fieldMask(Person, ['joined.getTime']);", /is not assignable/],
  ["fieldMask(Order, [text]);", /is not assignable/],
  ["const next: Order = applyFieldMask(Order, order, order, order.mask);"],
  ["applyFieldMask(Order, order, customer, undefined);", /'Customer' is (not assignable|missing)/],
  ["const made: Order = sample(Order, { note: undefined, customer: sample(Customer) }, { seed: 1 });"],
  ["sample(Order, { noet: 'a' });", /'noet' does not exist/],
  ["sample(Order, { customer: { email: 'a' } });", /'avatar' is missing/],
  ["structFromJson({ a: undefined, b: [{ c: undefined }] } as const);"],
  ["structFromJson({ a: new Date() });", /'Date' is not assignable/],
];

const project = new Project({ "cases.ts": [HEAD, ...CASES.map(([code]) => `{ ${code} }`)].join("\n") });
cpSync(join(root, "test/release/0.1.0"), project.dir, { recursive: true });

for (const version of [7, 5]) {
  t.test(`TypeScript ${version}`, async (t) => {
    const options = { noUnusedLocals: false, isolatedDeclarations: false, skipLibCheck: true, lib: ["es2022"] };
    const errors = new Set(project.tsc({ version, include: ["cases.ts"], ...options }));
    for (const [index, [code, expected]] of CASES.entries()) {
      const own = [...errors].filter((line) => line.startsWith(`cases.ts(${HEAD.split("\n").length + index + 1},`));
      for (const line of own) errors.delete(line);
      t.match(own.join("\n"), expected ?? /^$/, code);
    }
    t.strictSame([...errors], []);
  });
}
