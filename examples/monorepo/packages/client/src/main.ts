import { shop } from "@shop/schema";

const order: shop.v1.Order = {
  lines: [{ sku: "tea", quantity: 3, price: { cents: 450 } }],
  shipping: "SHIPPING_STANDARD",
};

const url = `http://127.0.0.1:${process.env["PORT"] ?? 8080}`;
const response = await fetch(url, { method: "POST", body: shop.v1.Order.encode(order) });
if (!response.ok) throw new Error(await response.text());

const receipt = shop.v1.Receipt.decode(new Uint8Array(await response.arrayBuffer()));
console.log(`Total: ${receipt.total.cents} cents`);
