import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { shop } from "@shop/schema";

function checkOut({ lines }: shop.v1.Order): shop.v1.Receipt {
  const cents = lines.reduce((sum, { price, quantity }) => sum + price.cents * quantity, 0);
  return { total: { cents } };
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
