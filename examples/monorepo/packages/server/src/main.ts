import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { shop } from "@shop/schema";

function postage(shipping: shop.v1.Shipping): number {
  switch (shipping) {
    case "SHIPPING_STANDARD":
      return 500;
    default:
      return 0;
  }
}

function packingSlip(line: shop.v1.Line): string {
  return `${line.quantity} x ${line.sku} at ${line.price.cents} cents`;
}

function checkOut({ lines, shipping }: shop.v1.Order): shop.v1.Receipt {
  for (const line of lines) console.log(packingSlip(line));
  const goods = lines.reduce((sum, { price, quantity }) => sum + price.cents * quantity, 0);
  return { total: { cents: goods + postage(shipping) } };
}

const server = createServer(async (request, response) => {
  try {
    const order = shop.v1.Order.decode(await buffer(request));
    response.end(shop.v1.Receipt.encode(checkOut(order)));
  } catch (error) {
    response.writeHead(400).end(String(error));
  }
});

server.listen(Number(process.env["PORT"] ?? 8080), "127.0.0.1", () => {
  console.log(`Listening on port ${(server.address() as AddressInfo).port}`);
});
