import { cases } from "./support.ts";

export const finds = cases`
»client.watch(customer);
await »client.watch(customer);
void »client.watch(customer);
»client.chat([customer]);
declare const some: ShopClient | undefined; »some?.watch(customer);
flag && »client.watch(customer);
const { watch } = client; »watch(customer);
»client.watch.call(client, customer);
class A { constructor(private shop: ShopClient) {} async run() { await »this.shop.watch(customer); } }
const watch = (name: string) => client.watch({ name, vip: true }); »watch("x");
class A { async watch() { return client.watch(customer); } } await »new A().watch();
declare const built: import("api/client.js").BuiltClient; »built.watch({ id: "1", seat: 1 });
declare const nest: import("./nest.js").NestClient; await »nest.watch(order);
`;

export const leaves = cases`
for await (const one of client.watch(customer)) console.log(one);
const replies = client.watch(customer);
const f = () => client.watch(customer);
declare function drain(replies: AsyncIterable<Order>): Promise<void>; await drain(client.watch(customer));
async function* f() { yield* client.watch(customer); }
await client.get(customer); client.upload([order]);
client.watch.bind(client, customer);
declare function subscribe(): AsyncIterable<Order>; subscribe();
declare const nest: import("./nest.js").NestClient; nest.watch(order).subscribe(() => {});
`;
