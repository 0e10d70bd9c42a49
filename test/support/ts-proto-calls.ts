// User code for migrate. Each entry of `built` is a message, and must give the same bytes before and after.

const CALLS = `import { Customer, Nothing, Order, Order_Line } from "./gen/shop";
import * as old from "./gen/legacy";

export const log: string[] = [];
const note = <T>(value: T): T => (log.push(String(value)), value);
const maybe = (given: boolean): string | undefined => (given ? "given" : undefined);
const names: Record<string, string> = {};
const absent = null as { tags: string[]; total: number; customer: Customer } | null;

// Größe 📦: the positions after this are not those of its bytes.
const commented = Order.create(/* before */ {
  // Why it is paid.
  paid: note(true), // trailing
  id: note("later field first") /* last */
} /* after */);

const tags = ["a"];
const shared = Customer.create({ name: "first" });
const copying = Order.fromPartial({ tags, customer: shared });
tags.push("b");
shared.emails.push("changed@example.com");
shared.name = "second";

const find = (): Customer | undefined => (log.push("find"), shared);
const grown = Order.create();
grown.lines.push(Order_Line.create({ quantity: 1 }));

function build(id?: string, giftNote?: string | null): Order {
  return Order.create({ id, giftNote: giftNote ?? undefined, totalCents: absent?.total, tags: absent?.tags });
}
const inferred = (sku: string) => Order_Line.fromPartial({ sku });
const plain: Customer = { name: "no age", emails: [] };

export const built: Order[] = [
  commented,
  copying,
  grown,
  build(),
  Order.create({ customer: find() }),
  build("id", "note"),
  Order.create({ id: maybe(false), labels: { a: "b", ...names }, customer: absent?.customer }),
  Order.create({ id: names["none"], tags: [maybe(true)!], customer: plain }),
  Order.create({ id: names.none, customer: maybe(true) ? { name: maybe(false) } : undefined }),
  Order.create({ customer: absent?.customer ?? {}, legacy: old.Legacy.create() }),
  Order.create({ lines: [{ sku: "x" }, inferred("y"), Order_Line.create(), ...[1, 2].map((quantity) => ({ quantity }))] }),
  Order.create({ lines: absent?.tags.map((sku) => ({ sku })), bySku: { a: {}, b: Order_Line.create({ sku: "b" }) } }),
  Order.create({ totalCents: 5, serials: [1, 2], anything: null, extra: { a: 1 }, placedAt: new Date(5), coupon: "" }),
  Order.create({ ...grown, id: maybe(false), legacy: { rank: 2 } }),
  ...["p"].map(id => Order.create({ id })),
  await Promise.resolve(Order.create({ id: \`\${Customer.create({ name: "inner" }).name}\` })),
  Order.decode(Order.encode(Order.create({ customer: absent && absent.customer, tags: Object.keys(Nothing.create()) })).finish()),
  PAYMENTS
];
grown.lines[0]!.quantity = 9;

export const bytes = built.map((order) => Buffer.from(Order.encode(order).finish()).toString("hex"));
`;

export function callsFor({ oneof }) {
  const cases = [
    ["card", '"1234"'],
    ["card", "names.none"],
    ["card", "maybe(false)"],
    ["billedTo", "find()"],
    ["billedTo", '{ name: "firm" }'],
    ["points", "7"],
  ];
  const written = cases.map(([name, value]) =>
    oneof ? `payment: { $case: "${name}", ${oneof === "unions" ? name : "value"}: ${value} }` : `${name}: ${value}`,
  );
  return CALLS.replace("PAYMENTS", written.map((property) => `Order.create({ ${property} }),`).join("\n  "));
}
