import { cases } from "./support.ts";

export const finds = cases`
const a: Customer = »JSON.parse(text);
const a = »JSON.parse(text) as Customer;
const a = »{} as any as Customer;
const a: Customer = »{} as any;
const a: Customer = »<any>{};
const a: Customer = »{} as never;
const a: Customer = »undefined!;
const forged = {} as never; greet(»forged);
declare const nothing: never; greet(»nothing);
const a = »loose satisfies Customer;
const a: Customer | undefined = »loose;
const a: Customer[] = »loose;
const a: Customer[] = [customer, »loose];
const a: Customer[] = [»...loose];
const a: Customer[] = »[text].map((one) => JSON.parse(one));
const a: Map<string, Customer> = »new Map<string, any>();
const a: ReadonlyMap<string, Customer> = »new Map<string, any>();
const a: Record<string, Customer> = { one: »loose };
declare const all: Record<string, any>; const a: Record<string, Customer> = »all;
const a: Promise<Customer> = »Promise.resolve(loose);
const a: Customer = flag ? customer : »loose;
const a: Customer = »loose.body ?? customer;
const a: Customer = »Object.create(null);
const a: Customer = »Object.assign({}, loose);
const a: Customer[] = »new Array(3).fill({});
const a: Customer = { »...loose };
const a: Customer = { ...customer, »...loose, name: "x" };
declare const all: Record<string, any>; const a: Customer = { ...customer, »...all };
const a: Order = { ...order, customer: »loose };
const a: Order = { ...order, lines: »loose.lines };
const lines = loose; const a: Order = { ...order, »lines };
const a: Cart = { ...cart, owner: { case: "customer", value: »loose } };
const a: Cart = { ...cart, lines: »new Map([["a", loose]]) };
const built = { id: "1", customer: loose, lines: [] }; Order.encode(»built);
const part = { customer: loose }; const a: Order = { ...order, »...part };
const a: Person = »loose;
if (Array.isArray(mystery)) { const a: Customer[] = »mystery; }
greet(»loose);
greet((»loose));
declare function all(...list: Customer[]): void; all(»...loose);
Customer.encode(»loose);
const { encode } = Customer; encode(»loose);
toJson(Customer, »loose);
equals(Customer, customer, »loose);
order.lines.push(»loose);
cart.lines.set("a", »loose);
declare function publish<T>(type: MessageType<T>, message: T): void; publish(Customer, »loose);
declare function publish<T>(type: MessageType<T>, messages: T[]): void; publish(Customer, »loose);
declare function publish<T>(type: MessageType<T>, message: T): void; publish(Customer, { »...loose });
declare function send<T extends Customer>(message: T): void; send(»loose);
function f<T extends Customer>(): T { return »loose; }
class A { constructor(customer: Customer) {} } new A(»loose);
function f(): Customer { return »loose; }
const f = (): Customer => »loose;
const f: () => Customer = () => »loose;
const f: (text: string) => Customer = »JSON.parse;
async function f(): Promise<Customer> { return »loose; }
async function f(response: Response): Promise<Customer> { return »response.json(); }
async function f(response: Response) { greet(»await response.json()); }
function* f(): Generator<Customer> { yield »loose; }
async function* f(): AsyncIterable<Customer> { yield »loose; }
const server: { get(): Customer | Promise<Customer> } = { get() { return »loose; } };
const server: { get(): Customer | Promise<Customer> } = { get: async () => »loose };
const impl = { get: () => loose }; const server: { get(): Customer } = »impl;
class A { get one(): Customer { return »loose; } }
let a: Customer; a = »loose;
let a: Customer | undefined; a ??= »loose;
order.customer = »loose;
order.lines[0] = »loose;
function f(one: Customer = »loose) {}
class A { one: Customer = »loose; }
const { one }: { one: Customer } = »loose;
const { name }: Customer = »loose;
const { customer: one = »loose } = order;
let one: Customer; [one] = »loose;
let one: Customer; ({ one } = »loose);
new Promise<Customer>((resolve) => resolve(»loose));
declare const list: any[]; list.map(»Customer.encode);
declare const response: Response; response.json().then(»(one: Customer) => one.name);
declare function Card(props: { one: Customer }): JSX.Element; const a = <Card one={»loose} />; //.tsx
declare function Card(props: { one: Customer }): JSX.Element; const a = <Card »{...loose} />; //.tsx
/** @type {Customer} */ const a = »JSON.parse("{}"); //.js
Customer.encode(»JSON.parse("{}")); //.mjs
const f: () => Customer = »(): any => ({});
Object.assign(customer, »loose);
interface Server { get(): Promise<Customer> } class Own implements Server { »async get() { return loose; } }
abstract class Base { abstract one: Customer } class Own extends Base { »one = loose; }
function f(one = »loose as Customer) {}
const f: (one?: Customer) => void = (one = »loose) => {};
declare function useState<S>(first: S | (() => S)): S; useState<Customer>(»{} as any);
function* f(): Generator<Customer> { yield* »loose; }
const a: [number, Customer] = [1, »loose];
declare const pair: [number, any]; const a: [number, Customer] = »pair;
const a: { list: Customer[] } = { list: »loose.items.map((one: any) => one) };
class Box<T> { constructor(readonly value: T) {} } const box = new Box(loose); const a: Box<Customer> = »box;
for (const one of loose) greet(»one);
declare const hook: ((one: Customer) => void) | undefined; hook?.(»loose);
import { z } from "zod"; greet(»z.any().parse(mystery));
greet(»{ name: "x", vip: true } as any);
function f(one: string) { { const one = loose; greet(»one); } }
function f(one: string) { for (const one of loose) greet(»one); }
greet(»patch as any);
const a: Customer[] = »[text].map((name) => ({ name }) as any);
greet(»undefined as any);
const a: { one: Customer } = »{ one: { name: "x", vip: true } } as any;
const a: { one: Customer } = »{ other: customer } as any;
const a: { one: Customer } = »{ one: loose } as any;
declare function fn(): { mockResolvedValue(value: any): (...args: any[]) => any }; const get: ShopClient["get"] = »fn().mockResolvedValue({ id: "1" });
»delete order.customer;
»delete (order as any).id;
»delete (order as Partial<Order>)["id"];
»delete (order as any).customer.name;
»delete (order as any)[text];
»Reflect.deleteProperty(order, "id");
»(order as any).id = 1;
»(<any>order).note = "x";
»(order as any)[text] = 1;
»(line as any).quantity++;
»(line as any).sku += "x";
»(order as any).customer.name = 1;
»(order.lines as any)[0] = {};
»(order.lines as any).push({ sku: "x" });
»(cart as any).lines.set("a", {});
»(order as unknown as Record<string, unknown>)[text] = 1;
const same = order as any; »same.id = 1;
»Object.assign(order as any, { id: 1 });
declare const box: { readonly one: Customer }; »(box as any).one = {};
greet.call(undefined, »loose);
greet.apply(undefined, [»loose]);
greet.apply(undefined, »loose);
greet.bind(undefined, »loose);
Reflect.apply(greet, undefined, [»loose]);
greet.call(undefined, »{} as never);
Order.encode.call(undefined, { ...order, customer: »loose });
greet.call(undefined, { »...loose });
(toJson<Customer>).call(undefined, Customer, »loose);
declare function two(id: string, one: Customer): void; const pair: [string, any] = ["1", loose]; two(»...pair);
declare function two(id: string, one: Customer): void; const pair: [string, any] = ["1", loose]; two.apply(undefined, »pair);
declare function two(id: string, one: Customer): void; two(...(["1", »loose] as const));
declare const transport: { call(one: Customer, other: Customer): void }; transport.call(customer, »loose);
declare const transport: { call(one: Customer): void }; transport.call(»loose);
declare const editor: { apply(one: Customer): void }; editor.apply(»loose);
`;

export const leaves = cases`
const a = JSON.parse(text);
const a: unknown = JSON.parse(text); console.log(loose, order as any);
const a: Customer = { name: loose.name, vip: loose.vip };
const a: Cart = { ...cart, status: loose, token: loose };
const a = fromJson(Customer, JSON.parse(text));
const a = Customer.decode(loose);
const a: Partial<Customer> = loose;
const a: { name: string } = { ...loose };
const a: Cart = { ...cart, lines: new Map() };
const a: Order = { ...order, lines: [] };
const a: Set<Order> = new Set(); const b: WeakMap<object, Order> = new WeakMap();
const a: Order[] = new Array(3); const b: Order[] = Array(3).fill(order);
const a: Record<string, Order> = Object.create(null);
const a: Record<string, Order> = Object.fromEntries([order].map((one) => [one.id, one]));
const a: Order = structuredClone(order);
const a: Line[] = loose.map((one: any) => one.sku).length ? [line] : [];
let a; a = customer; greet(a);
const list = []; list.push(order); const a: Order[] = list;
const part = { customer: loose }; const a: Order = { ...order, ...part, customer };
declare function fail(): never; const a: Order = maybe ?? fail();
function f(kind: "a"): Order { if (kind === "a") return order; return kind; }
function f(kind: "a"): Order { if (kind === "a") return order; const rest: never = kind; return rest; }
function f(kind: "a"): Order { if (kind === "a") return order; return kind satisfies never; }
async function f(): Promise<Order> { return Promise.reject(new Error()); }
function* f(): Generator<Order> { yield order; } const a: Iterable<Order> = f();
function f(one: Order | readonly Order[]): readonly Order[] { return Array.isArray(one) ? one : []; }
declare function on(listener: (...values: any[]) => void): void; on((one: Order) => {});
declare function log<T>(type: MessageType<T>, detail: any): void; log(Order, loose);
declare function same<T>(value: T): T; same(loose);
interface Handler<T> { handle(value: T): void } declare const h: Handler<any>; const a: Handler<Order> = h;
const codecs: MessageType<any>[] = [Order, Customer];
const a: Order[] = [bytes].map(Order.decode); [order].map(Order.encode);
Promise.resolve(order).catch((error) => order).then((one: Order) => one);
const a = <div title={loose} {...loose}>{loose}</div>; //.tsx
import { z } from "zod"; const schema: z.ZodType<Customer> = z.object({ name: z.string(), vip: z.boolean() }); greet(schema.parse(loose));
import { EventEmitter } from "node:events"; class Bus extends EventEmitter { send(one: Order) { this.emit("order", one); } } new Bus().on("order", (one: Order) => {});
interface Server { get(): Promise<Customer> } class Own implements Server { async get() { return customer; } other() { return loose; } }
const [a, b]: [Order, Customer] = await Promise.all([order, Promise.resolve(customer)]);
const a: Order[] = [order].reduce<Order[]>((all, one) => all.concat(one), []).flatMap((one) => (flag ? [one] : []));
const a: Map<string, Order[]> = new Map([]); a.set("x", a.get("x") ?? []);
const a: Order[] = Array.from({ length: 2 }, () => order); const b: Order[] = Object.values({ order });
class Cache { orders: Map<string, Order> = new Map(); last?: Order = undefined; }
try { greet(customer); } catch (error: any) { console.log(error); }
type Cell = string | Date | Line | Sheet; interface Sheet { [column: string]: Cell } const a: Cell = loose; const b: Sheet[] = loose as any[];
declare function stub(): { calls: number } & ((...args: any[]) => any); const a: Pick<ShopClient, "get"> = { get: stub() };
declare function fn(): { mockResolvedValue(value: any): (...args: any[]) => any }; const get: ShopClient["get"] = fn().mockResolvedValue(order);
const f = <T>(): { extra: T; one?: Customer } => ({ extra: 1, one: order.customer }) as any;
const a: { one: Customer }[] = await Promise.all([customer].map(async (one) => ({ one, at: 1 }) as any));
greet(customer as any); const a: Order[] = [order] as never;
const copy: Partial<Order> = { ...order }; delete copy.id;
delete order.$unknown; delete (order as any).note; delete loose.id;
declare const person: Person; delete person.pet;
declare const all: Record<string, Order>; delete all[text];
const copy: any = { ...order }; copy.note = "x"; delete copy.id;
(globalThis as any).order = order; loose.id = 1; (order as Order).id = "1"; order.lines.push(line);
declare const box: { readonly one: Customer }; (box as any).one = customer; (box as any).count = 1;
greet.call(undefined, customer); greet.apply(loose, [{ name: loose, vip: true }]); greet.call(loose, customer);
Cart.encode.call(undefined, { ...cart, lines: new Map() });
declare function two(one: Customer, detail: any): void; const pair: [Customer, any] = [customer, loose]; two(...pair);
`;
