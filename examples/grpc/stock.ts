import { RpcError } from "strictproto/runtime";
import type { Change, Level, StockServer } from "./gen/stock.pb.js";

const counts = new Map<string, number>();

function book({ sku, by }: Change): Level {
  const count = (counts.get(sku) ?? 0) + by;
  counts.set(sku, count);
  return { sku, count };
}

// Add an rpc to stock.proto, and this stops compiling.
export const stock: StockServer = {
  getLevel({ sku }) {
    const count = counts.get(sku);
    if (count === undefined) throw new RpcError("NOT_FOUND", `no ${sku} was ever delivered`);
    return { sku, count };
  },
  *listLevels() {
    for (const [sku, count] of counts) yield { sku, count };
  },
  async deliver(changes) {
    const delivery: Change[] = [];
    // This throws if the client gives up halfway.
    for await (const change of changes) delivery.push(change);
    for (const change of delivery) book(change);
    return { lines: delivery.length };
  },
  async *adjust(changes) {
    for await (const change of changes) yield book(change);
  },
};
