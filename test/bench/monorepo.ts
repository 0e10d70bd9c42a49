// The generated monorepo on which `check` and `impact` are timed.
import { Project } from "../support/project.ts";

const FILES_PER_PACKAGE = 100;
const SCHEMAS = 20;

export const schema = (n) => `syntax = "proto3";
package shop${n};
enum Status { STATUS_UNSPECIFIED = 0; STATUS_OPEN = 1; STATUS_PAID = 2; }
message Customer { string name = 1; string email = 2; bool vip = 3; }
message Line { string sku = 1; uint32 quantity = 2; double price = 3; }
message Order {
  string id = 1;
  Customer customer = 2;
  repeated Line lines = 3;
  Status status = 4;
  map<string, string> labels = 5;
  oneof payment { string card = 6; string voucher = 7; }
}`;

/** A service module: it builds, passes and decodes messages, among ordinary code. Every 50th hides one cast. */
const source = (n, types) => `
import { type Customer, type Line, Order } from "${types}";
${n < SCHEMAS ? "const previous = (order: Order): number => order.lines.length;" : `import { total as previous } from "./file${n - SCHEMAS}.js";`}

interface Row { id: string; name: string; email?: string; items: { sku: string; count: number; cents: number }[] }

function customerOf(row: Row): Customer {
  return { name: row.name.trim(), email: row.email ?? "", vip: row.items.length > ${n} };
}

export function orderOf(row: Row): Order {
  const lines = row.items.map((item): Line => ({ sku: item.sku, quantity: item.count, price: item.cents / 100 }));
  const labels = new Map<string, string>();
  labels.set("source", "file${n}");
  return { id: row.id, customer: customerOf(row), lines, status: "STATUS_OPEN", labels, payment: undefined };
}

export function total(order: Order): number {
  let sum = 0;
  for (const line of order.lines) sum += Math.round(line.price * line.quantity);
  return order.status === "STATUS_PAID" ? 0 : Math.max(sum, previous(order));
}

export class Store {
  private readonly orders = new Map<string, Uint8Array>();
  private readonly log: string[] = [];

  async save(row: Row): Promise<Order> {
    const order = orderOf(row);
    this.orders.set(order.id, Order.encode(order));
    this.log.push(\`saved \${order.id} for \${total(order).toFixed(2)}\`);
    return order;
  }

  pay(id: string, card: string): Order | undefined {
    const bytes = this.orders.get(id);
    if (bytes === undefined) throw new Error(\`no order \${id}\`);
    const paid: Order = { ...Order.decode(bytes), status: "STATUS_PAID", payment: { case: "card", value: card } };
    this.orders.set(id, Order.encode(paid));
    return paid;
  }

  report(text: string): string {
    const settings = JSON.parse(text) as { limit: number };
    const sums = [...this.orders.values()].map(Order.decode).map(total).filter((sum) => sum > settings.limit);
    return JSON.stringify({ sums, recent: this.log.slice(-10) });
  }
}
${n % 50 === 0 ? 'export const sample = { id: "1" } as Order;' : ""}`;

/** The same code on types of its own, as in a package that has nothing to do with protobuf. */
const PLAIN_TYPES = `
export interface Customer { name: string; email: string; vip: boolean }
export interface Line { sku: string; quantity: number; price: number }
export interface Order {
  id: string; customer: Customer; lines: Line[]; status: "STATUS_OPEN" | "STATUS_PAID";
  labels: Map<string, string>; payment: { case: "card"; value: string } | undefined;
}
export declare const Order: { encode(order: Order): Uint8Array; decode(bytes: Uint8Array): Order };`;

/**
 * A project of `size` source files, in which every `stride`th package uses messages. The schemas are in `proto/`, and
 * their code in `packages/schema/gen/`. `single.json` opens it as one project, `references.json` as one per package.
 */
export async function monorepo(size, stride = 1) {
  const project = new Project();
  for (let n = 0; n < SCHEMAS; n++) project.write({ [`proto/shop${n}.proto`]: schema(n) });
  const { files } = await project.generate();
  for (const { path, text } of files) project.write({ [`packages/schema/gen/${path}`]: text });
  const packages = Array.from({ length: size / FILES_PER_PACKAGE }, (_, n) => `packages/service${n}`);
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true };
  const built = { ...compilerOptions, composite: true, emitDeclarationOnly: true, outDir: "dist" };
  for (const [index, folder] of packages.entries()) {
    const config = { compilerOptions: built, references: [{ path: "../schema" }] };
    project.write({ [`${folder}/tsconfig.json`]: JSON.stringify(config) });
    const usesMessages = index % stride === 0;
    if (!usesMessages) project.write({ [`${folder}/types.ts`]: PLAIN_TYPES });
    for (let n = 0; n < FILES_PER_PACKAGE; n++) {
      const types = usesMessages ? `../schema/gen/shop${n % SCHEMAS}.pb.js` : "./types.js";
      project.write({ [`${folder}/file${n}.ts`]: source(n, types) });
    }
  }
  return project.write({
    "packages/schema/tsconfig.json": JSON.stringify({ compilerOptions: built }),
    "references.json": JSON.stringify({ files: [], references: packages.map((path) => ({ path })) }),
    "single.json": JSON.stringify({ compilerOptions: { ...compilerOptions, noEmit: true }, include: packages }),
  });
}
