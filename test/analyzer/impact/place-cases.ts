// Code for `impact` to search. A line that ends with "// KIND ELEMENT" must be found, and no other may be.

const SCHEMA = `syntax = "proto3";
package shop.v1;
import "google/protobuf/timestamp.proto";
import "k8s.proto";
enum Status { STATUS_UNSPECIFIED = 0; STATUS_OPEN = 1; STATUS_PAID = 2; STATUS_SENT = 3; «|STATUS_HELD = 4;» }
enum Size { SIZE_UNSPECIFIED = 0; SIZE_SMALL = 1; «SIZE_HUGE = 2;|reserved 2;» }
enum Step { «|option allow_alias = true;» STEP_NONE = 0; «|STEP_OVER = 1;» STEP_DONE = 1; }
message Order {
  string id = 1;
  int64 total = 2;
  string note = 3;
  Status status = 4;
  oneof payment { string card = 5; string cash = 6; «string cheque = 8;|string crypto = 9;» }
  «|reserved 8;»
  «|bool gift = 7;»
}
message Refund { string id = 1; int64 total = 2; string note = 3; string why = 4; }
message Cart { repeated Order orders = 1; map<string, Order> by_id = 2; }
message Wide { int32 a = 1; int32 b = 2; int32 c = 3; int32 d = 4; int32 e = 5; int32 f = 6; «|int32 g = 7;» }
message Pair { int32 a = 1; int32 b = 2; «|int32 c = 3;» }
message Loose { string id = 1; «|optional string hint = 2;» }
message Event { google.protobuf.Timestamp at = 1; int64 count = 2; map<string, int32> tags = 3; «|google.protobuf.Timestamp until = 4;» }
message User {
  «string coupon = 1;|reserved 1; reserved "coupon";»
  «string fax = 2;|reserved 2;»
  «string first = 3; string last = 4;|string first = 4; string last = 3;»
  «int32|string» zip = 5;
  string «nick|alias» = 6;
  string name = 7 «|[deprecated = true]»;
  Size size = 8;
  int64 cents = 9 «|[jstype = JS_STRING]»;
  Step step = 10;
}
service Orders {
  rpc Get(Refund) returns (Order);
  rpc Watch(Refund) returns («|stream» Refund);
  «rpc Purge(Cart) returns (Refund);|»
}
service Archive { rpc Watch(Refund) returns (Refund); }`;

const VENDOR = `syntax = "proto3";
package k8s;
message Pod { string name = 1; repeated Container containers = 2; «|bool paused = 3;» }
message Container { string image = 1; «|bool tty = 2;» }`;

/** The same names in another package, which does not change. */
const NEXT = `syntax = "proto3";
package shop.v2;
enum Status { STATUS_UNSPECIFIED = 0; STATUS_OPEN = 1; STATUS_PAID = 2; STATUS_SENT = 3; STATUS_HELD = 4; }
message Order { string id = 1; int64 total = 2; string note = 3; optional Status status = 4; }`;

/** In the schemas, «a|b» is `a` in the old version and `b` in the new. */
export function schemas(version) {
  const pick = (text) => text.replace(/«(.*?)\|(.*?)»/g, version === "old" ? "$1" : "$2");
  return { "shop.proto": pick(SCHEMA), "k8s.proto": pick(VENDOR), "next.proto": NEXT };
}

export const RULES = [
  { match: ".k8s", thirdParty: true },
  { match: "Loose", omittable: true },
  { match: "Event", int64: "string", maps: "record" },
  { match: "Event", type: "Timestamp", convert: "date" },
];

const HEAD = `import { sample } from "strictproto/testing";
import { exhaustive } from "strictproto/runtime";
import { Order, Status, Size } from "../schema/gen/shop.pb.js";
import type { ArchiveClient, Cart, Event, Loose, OrdersClient, OrdersServer, Pair, Refund, User, Wide } from "../schema/gen/shop.pb.js";
import { Pod } from "../schema/gen/k8s.pb.js";
import type * as v2 from "../schema/gen/next.pb.js";
declare function send(order: Order): void;
declare function log(...values: unknown[]): void;
declare function load(id: string): Promise<Order>;
`;

const OLD = 'id: "", total: 0n, note: "", status: "STATUS_OPEN", payment: undefined';

const builds = `
import { untyped } from "./untyped.js";
export const plain: Order = { ${OLD} }; // builds Order.gift
send({ ${OLD} }); // builds Order.gift
export const cast = {} as Order; // builds Order.gift
export const twice = { id: "" } as unknown as Order; // builds Order.gift
export const nested: Cart = { orders: [{ ${OLD} }], byId: new Map() }; // builds Order.gift
export const mapped: Order[] = [1].map(() => ({ ${OLD} })); // builds Order.gift
export const keyed: Map<string, Order> = new Map([["a", { ${OLD} }]]); // builds Order.gift
export const later = async (): Promise<Order> => ({ ${OLD} }); // builds Order.gift
export const chained: Promise<Order> = Promise.resolve(1).then(() => ({ ${OLD} })); // builds Order.gift
export const either: Order | Refund = { ${OLD} }; // builds Order.gift
export const unnumbered: Omit<Order, "id"> = { total: 0n, note: "", status: "STATUS_OPEN", payment: undefined }; // builds Order.gift
export const patched = (patch: Partial<Order>): Order => ({ ${OLD}, ...patch }); // builds Order.gift
const held = { ${OLD} }; // builds Order.gift
send(held);
send(untyped);
export const omitted: Loose = { id: "" }; // builds Loose.hint
export const converted: Event = { at: new Date(), count: "1", tags: {} }; // builds Event.until

export const whole: Order = { ${OLD}, gift: true };
export const part: Partial<Order> = { id: "" };
export const picked: Pick<Order, "id"> = { id: "" };
export const without: Omit<Order, "gift"> = { ${OLD} };
export const lookalike = { ${OLD} };
export const other: Order | Refund = { id: "", total: 0n, note: "", why: "" };
export const next: v2.Order = { id: "", total: 0n, note: "", status: undefined };
export const updated = (order: Order): Order => ({ ...order, ...(order.id ? { note: "" } : {}) });
export const kept = (loose: Loose): Loose => ({ ...loose, id: "" });
export const maybe: Partial<Loose> = { id: "" };
`;

const fixtures = `
export const BASE: Order = { ${OLD}, gift: false };
export const FROZEN = Object.freeze<Order>({ ${OLD}, gift: false });
export const all: Record<string, Order> = { paid: BASE };
export const list: Order[] = [BASE];
export function empty(): Order { return { ${OLD}, gift: false }; }
export function make(overrides: Partial<Order> = {}): Order { return { ${OLD}, gift: false, ...overrides }; }
export const fallback = (given: Partial<Order>): Order => ({ ${OLD}, gift: given.gift ?? false });
export function withId(id: string, gift = false): Order { return { ${OLD}, id, gift }; }
export function fromRow(row: { gift: boolean }): Order { return { ${OLD}, gift: row.gift }; }
export function apply(order: Order, patch: Partial<Order>): Order { return { ...order, ...patch }; }
export async function store(id: string, patch: Partial<Order>): Promise<Order> { return { ...(await load(id)), ...patch }; }
`;

const inherits = `
import { all, apply, BASE, empty, fallback, FROZEN, fromRow, list, make, store, withId } from "../lib/fixtures.js";
import * as fixtures from "../lib/fixtures.js";
send({ ...BASE, id: "a" }); // inherits Order.gift
send({ ...fixtures.FROZEN, id: "a" }); // inherits Order.gift
send({ ...all.paid, id: "a" }); // inherits Order.gift
send({ ...list[0]!, id: "a" }); // inherits Order.gift
send({ ...empty(), id: "a" }); // inherits Order.gift
send({ ...withId("a"), note: "" }); // inherits Order.gift
send(empty()); // inherits Order.gift
send(make({ id: "a" })); // inherits Order.gift
send(fallback({ id: "a" })); // inherits Order.gift
export const orElse = (order?: Order): Order => ({ ...(order ?? BASE), id: "a" }); // inherits Order.gift
export const either = (order?: Order): Order => { const from = order ? order : BASE; return { ...from, id: "a" }; }; // inherits Order.gift
export const byDefault = (order: Order = BASE): Order => ({ ...order, id: "a" }); // inherits Order.gift
send(structuredClone(BASE)); // inherits Order.gift
send(Object.assign({}, BASE, { id: "a" })); // inherits Order.gift
export const untyped = { ...BASE, id: "a" }; // inherits Order.gift
export const overlaid = (patch: Partial<Order>): Order => ({ ...BASE, ...patch }); // inherits Order.gift
let shared: Order;
export const setUp = () => { shared = { ${OLD}, gift: false }; };
export const use = () => send({ ...shared, id: "a" }); // inherits Order.gift

send(BASE);
send({ ...BASE, gift: true });
send({ ...empty(), gift: true });
send(make({ gift: true }));
send(sample(Order));
send(sample(Order, { id: "a" }));
send({ ...sample(Order), id: "a" });
send({ ...withId("a", true), note: "" });
send(fromRow({ gift: true }));
log(Pod.sparse({ containers: [{ image: "a" }] }), { ...Pod.sparse({}), name: "a" });
export const given = (order: Order): Order => ({ ...order, id: "a" });
export const over = (order: Order): Order => ({ ...BASE, ...order });
export const decoded = (bytes: Uint8Array): Order => ({ ...Order.decode(bytes), id: "a" });
export const loaded = async (): Promise<Order> => { const order = await load(""); return { ...order, id: "a" }; };
export const each = (orders: Order[]) => { for (const order of orders) send({ ...order, id: "a" }); };
export const mapped = (row: { gift: boolean }): Order => ({ ...fromRow(row), id: "a" });
export const patched = async (order: Order) => [apply(order, { id: "a" }), await store("", { id: "a" })];
export class Holder { order = BASE; rename(): Order { return { ...this.order, id: "a" }; } }
let current = BASE;
export const step = () => { current = { ...current, id: "a" }; };
const state = { order: BASE };
export const change = () => { state.order = { ...state.order, id: "a" }; };
`;

const drops = `
export function toRow(order: Order) { return [order.id, order.total, order.note]; } // drops Order.gift
export const taken = ({ id, total, note: text }: Order) => [id, total, text]; // drops Order.gift
export function optional(order?: Order) { return [order?.id, order?.["total"], order!.note]; } // drops Order.gift
export function guarded(order?: Order) { if (!order) return; const { id, total } = order; log(id, total, order.note); } // drops Order.gift
export function inner(order: Order) { return [order.id, [1].map(() => order.total), order.note]; } // drops Order.gift
export function outer(orders: Order[]) {
  return orders.map((order) => [order.id, order.total, order.note]); // drops Order.gift
}
export function loop(orders: Order[]) { for (const { id, total, note } of orders) log(id, total, note); } // drops Order.gift
export function entries(orders: Map<string, Order>) { for (const [, order] of orders) log(order.id, order.total, order.note); } // drops Order.gift
export function generic<T extends Order>(order: T) { log(order.id, order.total, order.note); } // drops Order.gift
export function picked(order: Pick<Order, "id" | "total" | "note">) { log(order.id, order.total, order.note); } // drops Order.gift
export class Mapper {
  declare order: Readonly<Order>;
  toJSON() { return [this.order.id, this.order.total, this.order.note]; } // drops Order.gift
}
export function view(request: { order: Order }) { log(request); return { ...request, order: [request.order.id, request.order.total, request.order.note] }; } // drops Order.gift
export function overHalf(wide: Wide) { log(wide.a, wide.b, wide.c, wide.d); } // drops Wide.g

export function half(wide: Wide) { log(wide.a, wide.b, wide.c); }
export function underThree(pair: Pair) { log(pair.a, pair.b); }
export function repeated(order: Order) { log(order.id, order.id, order.id, order.total); }
export function complete(order: Order) { log(order.id, order.total, order.note, order.gift); }
export function completeInside(order: Order) { log(order.id, order.total, order.note, () => order.gift); }
export function passed(order: Order) { log(order.id, order.total, order.note); send(order); }
export function aliased(order: Order) { const same = order; log(same.id, same.total, same.note); send(order); }
export function returned(order: Order) { log(order.id, order.total, order.note); return order; }
export function spread(order: Order) { return { ...order, label: [order.id, order.total, order.note] }; }
export function wrapped(order: Order) { return { order, label: [order.id, order.total, order.note] }; }
export function rest({ id, total, note, ...others }: Order) { log(id, total, note); exhaustive(others); }
export function written(order: Order) { order.id = ""; order.total = 0n; order.note = ""; }
export function refund(order: Refund) { log(order.id, order.total, order.note); }
export function next(order: v2.Order) { log(order.id, order.total, order.note); }
export function lookalike(order: { id: string; total: bigint; note: string }) { log(order.id, order.total, order.note); }
export function anything(order: any) { log(order.id, order.total, order.note); }
export function mixed(order: Order, refund: Refund) { log(order.id, refund.total, refund.note); }
`;

const switches = `
export function plain(order: Order) {
  switch (order.status) { case "STATUS_OPEN": return 1; default: return 0; } // switch Status.STATUS_HELD
}
export function members(status: Status | undefined) {
  switch (status) { case Status.OPEN: case Status.PAID: return 1; } // switch Status.STATUS_HELD
}
export function chain(order: Order) {
  if (order.status === "STATUS_OPEN") return 1; // switch Status.STATUS_HELD
  else if (Status.PAID === order.status) return 2;
}
export function early({ status }: Order) {
  if (status === "STATUS_OPEN") return 1; // switch Status.STATUS_HELD
  if (status === "STATUS_PAID") return 2;
}
export const nested = (status: Status) => (status === "STATUS_OPEN" ? 1 : status === "STATUS_PAID" ? 2 : 0); // switch Status.STATUS_HELD
export const either = (status: Status) => status === "STATUS_PAID" || status === "STATUS_SENT"; // switch Status.STATUS_HELD
export function cases(order: Order) {
  switch (order.payment?.case) { case "card": return 1; default: return 0; } // switch Order.crypto
}
export function named({ payment }: Order) {
  const kind = payment?.case;
  if (kind === "card") return 1; // switch Order.crypto
  else if (kind === "cash") return 2;
}
type Kind = NonNullable<Order["payment"]>["case"];
export function typed(kind: Kind) {
  switch (kind) { case "card": return 1; } // switch Order.crypto
}

export function known(order: Order) { switch (order.status) { case "STATUS_OPEN": case Status.HELD: return 1; } }
export function knownCase(order: Order) { switch (order.payment?.case) { case "crypto": return 1; } }
export function knownChain(s: Status) { if (s === "STATUS_OPEN") return 1; else if (s === "STATUS_PAID") return 2; else if (s === "STATUS_HELD") return 3; }
export function ruledOut(status: Status) { if (status === "STATUS_HELD") return; switch (status) { case "STATUS_OPEN": return 1; } }
export function subset(status: "STATUS_OPEN" | "STATUS_PAID") { switch (status) { case "STATUS_OPEN": return 1; } }
export const single = (order: Order) => order.status === "STATUS_PAID";
export const two = (a: Order, b: Order) => a.status === "STATUS_PAID" && b.status === "STATUS_OPEN";
export function text(status: string) { switch (status) { case "STATUS_OPEN": case "STATUS_PAID": return 1; } }
export function next(order: v2.Order) { switch (order.status) { case "STATUS_OPEN": return 1; } }
export function own(payment: { case: "card" } | { case: "cash" } | { case: "crypto" }) { switch (payment.case) { case "card": return 1; } }
`;

const uses = `
export const reserved = (user: User) => user.coupon; // uses User.coupon
export const optional = (user?: User) => user?.["coupon"]; // uses User.coupon
export const taken = ({ coupon }: User) => coupon; // uses User.coupon
export const gone = (user: User) => user.fax; // uses User.fax
export const assigned = (user: User) => { user.first = ""; }; // uses User.first
export const written = (user: User): User => ({ ...user, last: "" }); // uses User.last
export const part: Partial<User> = { fax: "" }; // uses User.fax
export const retyped = (user: User) => \`\${user.zip}\`; // uses User.zip
export const renamed = (user: User) => user.nick; // uses User.alias
export const extra: Partial<User>[] = [1].map(() => ({ name: "", fax: "" })); // uses User.fax
export const asText = (user: User) => user.cents + "1"; // uses User.cents
export const aliased = (user: User) => user.step === "STEP_DONE"; // uses Step.STEP_DONE
export const compared = (user: User) => user.size === "SIZE_HUGE"; // uses Size.SIZE_HUGE
export const member = Size.HUGE; // uses Size.SIZE_HUGE
export const given: Size = "SIZE_HUGE"; // uses Size.SIZE_HUGE
export const labels: Partial<Record<Size, string>> = { SIZE_HUGE: "" }; // uses Size.SIZE_HUGE
export const byCase = (order: Order) => order.payment?.case === "cheque"; // uses Order.cheque
export const payment: Order["payment"] = { case: "cheque", value: "" }; // uses Order.cheque
export const neverStarted = async (client: OrdersClient, refund: Refund) => { await client.watch(refund); }; // uses Orders.Watch
export const purged = (client: OrdersClient, cart: Cart) => client.purge(cart); // uses Orders.Purge
export const server: Partial<OrdersServer> = { purge: () => {} }; // uses Orders.Purge
export class Server implements OrdersServer {
  watch() {} // uses Orders.Watch
}

export const deprecated = (user: User) => user.name;
export const lookalike = (user: { coupon: string; first: string }) => user.coupon + user.first;
export const extended = (user: User & { fax: string }) => user.fax;
export const anything = (user: any) => user.coupon;
export const text = (size: string) => size === "SIZE_HUGE" || log("SIZE_HUGE", "cheque", { case: "cheque" });
export const own = { HUGE: 1, coupon: "" }.HUGE;
export const unchanged = (client: OrdersClient, archive: ArchiveClient, refund: Refund) => [client.get(refund), archive.watch(refund)];
`;

export const SOURCES = {
  ...Object.fromEntries(
    Object.entries({ builds, inherits, drops, switches, uses }).map(([name, code]) => [`app/${name}.ts`, HEAD + code]),
  ),
  "app/untyped.ts": `export const untyped = { ${OLD} }; // builds Order.gift\n`,
  "lib/fixtures.ts": HEAD + fixtures,
};
