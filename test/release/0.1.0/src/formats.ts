import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as runtime from "strictproto/runtime";
import { anyIs, anyUnpack, durationMs, structToJson, timestampDate } from "strictproto/wkt";
import { shop } from "../gen/index.js";
import { aliases, priority } from "../gen/legacy.pb.js";
import { count, names } from "../gen/shop/v1/order.names.js";
import { Closed, Customer, Order, Status, Stripped } from "../gen/shop/v1/order.pb.js";
import { ConvertedSchema, OrderSchema } from "../gen/shop/v1/order.zod.js";
import { ListsSchema, ScalarsSchema } from "../gen/shop/v1/scalars.zod.js";
import { customer, examples, order, record, registry } from "./messages.js";

for (const [name, { type, message }] of Object.entries(examples)) {
  const bytes = new Uint8Array(readFileSync(`stored/${name}.binpb`));
  const json = readFileSync(`stored/${name}.json`, "utf8");
  const text = readFileSync(`stored/${name}.txtpb`, "utf8");
  assert.deepEqual(type.decode(bytes), message, name);
  assert.deepEqual(type.encode(message), bytes, name);
  assert.deepEqual(runtime.fromJsonString(type, json, { registry }), message, name);
  assert.deepEqual(runtime.fromJson(type, JSON.parse(json), { registry }), message, name);
  assert.deepEqual(runtime.toJson(type, message, { registry }), JSON.parse(json), name);
  assert.equal(runtime.toJsonString(type, message, { registry }), json, name);
  assert.deepEqual(runtime.fromText(type, text, { registry }), message, name);
  assert.equal(runtime.toText(type, message, { registry }), text, name);
  assert.ok(runtime.equals(type, runtime.clone(type, message), message), name);
  assert.deepEqual(runtime.decodeDelimited(type, runtime.encodeDelimited(type, message)), message, name);
}

const target = new Uint8Array(Order.size(order));
assert.equal(Order.encodeInto(order, target), target.length);
assert.deepEqual([target].map(Order.decode), [order]);
assert.equal(shop.v1.Order, Order);
assert.deepEqual([names, count], [["email", "avatar"], 2]);
assert.deepEqual([Order.typeName, Stripped.typeUrl], ["shop.v1.Order", "example.com/shop.v1.Stripped"]);
assert.deepEqual(
  runtime.fieldsOf(Customer).map((field) => field.number),
  [1, 2],
);

const unknownField = Uint8Array.of(0x78, 1);
assert.deepEqual(Customer.decode(unknownField).$unknown, unknownField);
assert.deepEqual(Stripped.decode(unknownField), { id: 0 });
assert.throws(() => Closed.decode(unknownField), runtime.DecodeError);
assert.throws(() => Order.decode(new Uint8Array(0)), runtime.DecodeError);
assert.throws(() => Order.decode(target, { maxDepth: 1 }), runtime.DecodeError);
assert.throws(() => Order.encode({ ...order, lines: [{ sku: "a", quantity: -1 }] }), runtime.EncodeError);
assert.equal(new runtime.DecodeError("mine", { cause: 1 }).message, "mine");
assert.equal(new runtime.EncodeError("mine").name, "EncodeError");

// An alias has a key and a spelling of its own.
const labels: Record<(typeof Status)[keyof typeof Status], string> = {
  STATUS_UNSPECIFIED: "new",
  STATUS_PAID: "paid",
  STATUS_SETTLED: "paid",
  STATUS_SENT: "sent",
};
assert.equal(labels[Status.SETTLED], "paid");
assert.deepEqual(Order.encode({ ...order, status: "STATUS_SETTLED" }), target);
assert.equal(runtime.enumToNumber(Status, Status.SETTLED), 1);
assert.equal(runtime.enumFromNumber(Status, 2), "STATUS_SENT");

assert.equal(runtime.getExtension(record, priority), 5);
const cleared = { ...record };
runtime.clearExtension(cleared, aliases);
assert.deepEqual([runtime.hasExtension(record, aliases), runtime.hasExtension(cleared, aliases)], [true, false]);

assert.ok(order.extra && order.wait && order.labels && order.placedAt);
assert.ok(anyIs(order.extra, Customer));
assert.deepEqual(anyUnpack(order.extra, Customer), customer);
assert.equal(durationMs(order.wait), 1500);
assert.equal(timestampDate(order.placedAt).getTime(), 1_700_000_000_123);
assert.deepEqual(structToJson(order.labels), { a: [1, null, "x", true, {}] });
assert.doesNotMatch(runtime.debugString(Order, order), /4242/);

assert.deepEqual(OrderSchema.parse(order), order);
assert.deepEqual(ScalarsSchema.parse(examples.scalars.message), examples.scalars.message);
assert.deepEqual(ListsSchema.parse(examples.lists.message), examples.lists.message);
assert.deepEqual(ConvertedSchema.parse(examples.converted.message), examples.converted.message);
const { error } = OrderSchema.safeParse({ ...order, lines: [{ sku: "A", quantity: 0 }] });
assert.deepEqual(
  error?.issues.map(({ path }) => path.join(".")),
  ["lines.0.sku", "lines.0.quantity"],
);
console.log("formats work");
