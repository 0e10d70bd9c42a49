import { cases } from "./support.ts";

const nested = (levels, open, inside, close) => open.repeat(levels) + inside + close.repeat(levels);
const chain = (levels) => Array.from({ length: levels }, (_, n) => `interface L${n} { next: L${n + 1} }`).join(" ");

export const finds = cases`
const a = »{ name: "x" } as Customer;
const a = »{} as Customer;
const a = »<Customer>{ name: "x" };
const a = »mystery as Customer;
const a = »{ name: 1 } as unknown as Customer;
const a = »customer as unknown as Line;
const a = »<Line>(<unknown>customer);
const a = »patch as Customer;
const a = »{} as never as Customer;
const a = »{ ...patch, name: "x" } as Customer;
const a = »undefined as unknown as Customer;
const a = »(flag ? order : customer) as Order;
const a = »{ name: "x" } as Customer | undefined;
const a = »{ name: "x" } as Readonly<Customer>;
const a = »{} as Omit<Order, "id">;
const a = »{ name: "x", at: 1 } as Customer & { at: number };
const a = »{ id: "1", customer: patch, lines: order.lines } as Order;
const a = »[{ name: "x" }] as Customer[];
const a = »[patch] as ReadonlyArray<Customer>;
const a = »[patch, 1] as [Customer, number];
const a = »[[patch]] as Customer[][];
const a = »mystery as Promise<Customer>;
const a = »Promise.resolve(patch) as Promise<Customer>;
const a = »new Map<string, unknown>() as Map<string, Customer>;
const a = »new Set([patch]) as Set<Customer>;
const a = »mystery as AsyncIterable<Customer>;
const a = »mystery as Record<string, Customer>;
const a = »{ one: patch } as Record<string, Customer>;
const a = »{} as Record<"one" | "two", Customer>;
const a = »{} as { deep: { customer: Customer } };
const a = »{ body: { name: "x" } } as { body: Customer };
const a = »{} as NonNullable<Order["customer"]>;
const a = »{} as Parameters<typeof greet>[0];
const a = »{} as ReturnType<typeof Order.decode>;
const a = »{} as typeof order;
const a = »{ case: "customer", value: {} } as Cart["owner"];
const a = »(() => ({})) as () => Customer;
const a = »{ children: [{}] } as Tree;
const a = »{ name: "x" } as Person;
const a = »{ name: "x" } as Readonly<Person>;
const a = »[{ kind: "cat" }] as import("./people.js").Pet[];
const a = »{ id: "1" } as import("api").Ticket;
const a = »mystery as import("api").Page<Customer>;
declare const o: import("api").Observable<unknown>; const a = »o as import("api").Observable<Customer>;
import type { Client as Buyer } from "./barrel.js"; type Alias = Buyer; const a = »{} as Alias;
import * as pb from "./gen/shop.pb.js"; const a = »{} as pb.Customer;
interface Row extends Customer { at: number } const a = »{ at: 1 } as Row;
interface List { next?: List; value: Customer } const a = »mystery as List;
interface Client { get(): Promise<Customer> } const a = »{ get: async () => ({}) } as unknown as Client;
function make<T extends Customer>(): void { const a = »{} as T; }
function make<T>(value: T) { return »value as Customer; }
greet(»{ name: "x" } as Customer);
class A { customer = »{} as Customer; }
[1].reduce((sum) => sum, »{} as Customer);
declare function parse<T>(text: string): T; const a = »parse<Customer>(text);
declare function parse<T>(text: string): T; greet(»parse(text));
declare const http: { get<T>(url: string): Promise<T> }; const a: Customer = await »http.get("/");
const a = /** @type {Customer} */ (»{ name: "x" }); //.js
const a = »{} as Customer; //.mts
const a = »fake<Order>({ id: "1" });
const a = »fake<Order>();
const a = »fake<Order>({ id: "1", customer });
const a = »fake<Tree>({});
greet(»fake({}));
const make = <T extends object>(some: Partial<T> = {}): T | null => null; const a = »make<Customer>({ name: "x" });
type Deep<T> = T extends string ? T : T extends (infer U)[] ? Deep<U>[] : { [K in keyof T]?: Deep<T[K]> }; declare const db: { stub<T>(some: Deep<T>): T }; »db.stub<Order>({ lines: [line] });
const a = »fake<{ one: Customer }>({});
type Deep<T> = { [K in keyof T]?: Deep<T[K]> }; declare function mock<T>(some: Deep<T>): T; »mock<Order>({ id: "1" });
declare function pick<T, K extends keyof T>(some: Pick<T, K>): T; »pick<Order, "id">({ id: "1" });
declare function later<T>(some: Partial<T>): Promise<T | null>; const a = await »later<Order>({});
declare function later<T>(some: Partial<T>): Promise<T>; greet(await »later({}));
declare function find<T>(where: Partial<T>[]): T | undefined; const a = »find<Order>([{ id: "1" }]);
declare function read<T>(key: string, fallback?: T): T; const a = »read<Order>("k");
declare function read<T>(key: string, fallback?: T): T; const a = »read<Order>("k", undefined);
declare function read<T>(key: keyof T): T; const a = »read<Order>("id");
declare function build<T>(edit: (draft: T) => void): T; const a = »build<Order>((draft) => {});
declare function build<T>(make: () => Partial<T>): T; const a = »build<Order>(() => ({}));
interface Options<T> { url: string; parse?: (text: string) => T } declare function get<T>(options: Options<T>): Promise<T>; »get<Order>({ url: "" });
declare function either<T>(value: T | Partial<T>): T; »either<Order>({ id: "1" });
declare function cast<T>(type: unknown): T; »cast<Order>(Customer);
declare function all<T>(...parts: Partial<T>[]): T; »all<Order>(...([{}, { id: "1" }] as const));
»(fake<Order>).call(undefined, { id: "1" });
»(fake<Order>).apply(undefined, [{}]);
const make = fake<Customer>; greet(»make({}));
declare function is<T>(value: unknown): value is T; if (»is<Order>(mystery)) console.log(mystery.id);
const a = »mystery as ${nested(9, "{ a: ", "Order", " }")};
const a = »mystery as ${nested(40, "{ a: ", "Order[]", " }")};
const a = »mystery as ${nested(20, "Array<", "Order", ">")};
const a = »${nested(14, "{ a: ", "{}", " }")} as ${nested(14, "{ a: ", "Order", " }")};
interface Box<T> { a: T } const a = »${nested(14, "{ a: ", "{}", " }")} as ${nested(14, "Box<", "Order", ">")};
${chain(30)} interface L30 { order: Order } const a = »mystery as L0;
function isOrder(value: unknown): »value is Order { return value !== null; }
function isOrder(value: any): »value is Order { return "id" in value; }
function isCustomer(value: Partial<Customer>): »value is Customer { return value.name !== undefined; }
function isCustomer(value: object | string): »value is Customer { return true; }
function assertOrder(value: unknown): »asserts value is Order {}
function areOrders(list: any[]): »list is Order[] { return true; }
function isReply(value: { body: unknown }): »value is { body: Order } { return true; }
function isOrder<T>(value: T): »value is T & Order { return true; }
const a = [patch].filter((one): »one is Customer => true);
class A { is(value: unknown): »value is Order { return true; } }
»function read(text: string): Order; function read(text: string): unknown { return JSON.parse(text); }
»function read(text: string): Promise<Order>; async function read(text: string) { return JSON.parse(text); }
»function finish(some: Partial<Customer>): Customer; function finish(some: Partial<Customer>): Partial<Customer> { return some; }
class A { get(kind: 1): string; »get(kind: 2): Order; get(kind: number): any {} }
class A { »save(one: Partial<Customer>): void; save(one: Customer) {} }
interface Nest<T> { value: T; left: Nest<T[]>; right: Nest<[T]> } declare const nest: Nest<unknown>; const a = »nest as Nest<Order>;
const a = »{ name: "x", vip: true } as unknown as Customer;
const a = (»mystery as Order).customer;
const { customer: one } = »mystery as Order;
const { id, ...rest } = »mystery as Order;
(»mystery as Order).lines.forEach((one) => one);
(»mystery as Order).id = "1";
const a = »({ name: "x" } satisfies Partial<Customer>) as Customer;
const a = »mystery as Customer | Record<string, string>;
`;

export const leaves = cases`
const a = { name: "x", vip: true } as Customer;
const a = { ...customer, vip: true } as Customer;
const a = { ...cart, status: "STATUS_OPEN" } as Cart;
const a = { name: "x", vip: true } satisfies Customer;
const a = { name: "x", vip: true } as const; greet(a);
const a = maybe as Order;
const a = <Order>maybe;
const a = maybe!;
const a = order.customer as Customer;
const a = new Map<string, Order>().get("x") as Order;
const a = (flag ? null : order) as Order;
const a = [maybe].filter(Boolean) as Order[];
const a = Promise.resolve(maybe) as Promise<Order>;
const a = { order: maybe } as { order: Order };
const a = [] as Order[];
const a = {} as Record<string, Order>;
const a = new Map() as Map<string, Order>;
const a = undefined as Order | undefined;
const a = null as Order | null;
const a = order as Readonly<Order>;
const a = Object.freeze(order) as Order;
declare const frozen: readonly Order[]; const a = frozen as Order[];
const a = order as unknown;
const a = order as Order & { seen: boolean };
const a = order as unknown as Record<string, unknown>;
const a = {} as Partial<Order>;
const a = mystery as Partial<Customer>;
const a = mystery as Pick<Customer, "name">;
const a = text as keyof Order;
const a = text as Cart["status"];
const a = mystery as Order["id"];
const a = {} as { name: string; vip: boolean };
const a = {} as import("./people.js").Plain;
const a = mystery as MessageType<Order>;
const a = mystery as (order: Order) => void;
const a = Order.decode(bytes) as Order;
const a = Object.entries({ a: order }) as ["a", Order][];
interface Client { get(): Promise<Customer> } const a = mystery as Client;
interface Own { $brand: "own"; id: string } const a = {} as Own;
class Store { private orders: Order[] = []; } const a = {} as unknown as Store;
function id<T>(value: unknown) { return value as T; }
function keep<T extends Customer>(value: T) { return { ...value, vip: true } as T; }
function up<T extends Customer>(value: T | undefined) { return value as Customer; }
declare function first<T>(list: T[]): T; greet(first<Customer>([customer]));
declare function none<T>(): T[]; const a: Order[] = none<Order>();
declare function read<T>(type: MessageType<T>): Promise<T>; greet(await read(Customer));
const a: Promise<Order> = Promise.reject<Order>(new Error());
const a = new Promise<Order>((resolve) => resolve(order));
const a = structuredClone<Order>(order);
import { cloneDeep } from "lodash"; greet(cloneDeep(customer)); const a = cloneDeep<Order[]>([order]);
declare function copy<T>(value: unknown): T; const a = copy<Order>(order);
const a = fake<Order>(order);
declare function read<T>(key: string, fallback?: T): T; read<Order>("k", order); read<Customer>("k", { name: "", vip: true });
declare function run<T>(make: () => T | Promise<T>): Promise<T>; run<Customer>(async () => ({ name: "x", vip: true }));
declare function run<T>(make?: () => T): T; run<Order>(() => order);
declare function first<T>(list: readonly T[]): T | undefined; first<Order>([]); first<Customer>([{ name: "x", vip: true }]);
declare function last<T>(...list: T[]): T; last<Order>(order, order); last<Order>(...[order]);
declare function one<T>(all: Record<string, T>): T; one<Order>({ order });
declare function next<T>(source: import("api").Observable<T>): Promise<T>; declare const o: import("api").Observable<Order>; next<Order>(o);
interface Token<T> { name: string } declare function inject<T>(token: Token<T>): T; declare const token: Token<Customer>; greet(inject(token));
declare function unary<T>(run: (done: (error: Error | null, reply?: T) => void) => void): Promise<T>; unary<Order>((done) => done(null, order));
interface Options<T> { url: string; parse?: (text: string) => T } declare function get<T>(options: Options<T>): Promise<T>; get<Order>({ url: "", parse: () => order });
declare function get<T>(options: { type: MessageType<T> }): T; get<Order>({ type: Order });
declare function get<T, C extends MessageType<T>>(codec: C): T; get<Order, typeof Order>(Order);
declare function either<T>(value: T | (() => T)): T; either<Order>(order); either<Order>(() => order);
declare function withId<T>(rest: Omit<T, "id">): T; withId<Order>({ customer, lines: [] });
declare function thaw<T>(value: Readonly<T>): T; thaw<Order>(order);
declare function make<T>(type: new () => T): T; declare const Own: new () => Order; make<Order>(Own);
import { z } from "zod"; declare const schema: z.ZodType<Order>; declare function load<T>(schema: z.ZodType<T>, text: string): T; load<Order>(schema, text);
declare function defined<T>(value: T | undefined): value is T; if (defined<Order>(maybe)) maybe.id;
declare function is<T>(value: unknown): value is T; if (is<Order>(flag ? order : customer)) console.log(1);
type Result<T> = { error: Error } | { value: T }; declare function take<T>(result: Result<T>): T; declare const result: Result<Order>; take<Order>(result);
declare function must<T>(value: T | null | undefined): T; greet(must(order.customer)); must<Order>(maybe);
import _ from "lodash"; greet(_.maxBy([customer], "name")!); const a: Order | undefined = _.find({ order }, "id"), b: Line = _.reduce([1], (sum) => sum, line);
class Failure { constructor(readonly order: Order) {} } const isFailure = (error: unknown): error is Failure => error instanceof Failure;
const a = fake<Order>().id;
const a = fake<{ id: string }>({});
import { fetchJson } from "./barrel.js"; const a = [fetchJson<Order>("/"), fetchJson<Line[]>("/")];
import { applyFieldMask, exhaustive, fieldMask } from "strictproto/runtime"; const a: Order = applyFieldMask(Order, order, order, fieldMask(Order, ["customer.name"])); const { name, vip, ...rest } = customer; exhaustive(rest);
interface Nest<T> { value: T; left: Nest<T[]>; right: Nest<[T]> } declare const nest: Nest<Order | undefined>; const a = nest as Nest<Order>;
const a = order as unknown as Order; const b = { order, at: 1 } as unknown as { order: Order; at: string };
function isOrder(value: Order | Customer): value is Order { return "id" in value; }
function isOrder(value: Order | Partial<Order> | string | undefined): value is Order { return true; }
function areOrders(list: (Order | Line)[]): list is Order[] { return true; }
function isReply(value: { body?: Order | Line }): value is { body: Order } { return true; }
function hasCustomer(value: Order): value is Order & { customer: Customer } { return true; }
function isOwned(owner: Cart["owner"]): owner is { case: "customer"; value: Customer } { return true; }
function isOrder<T extends Order | Line>(value: T): value is T & Order { return true; }
const a = [maybe].filter((one): one is Order => one !== undefined);
function isPatch(value: unknown): value is Partial<Order> { return true; }
import { z } from "zod"; declare const schema: z.ZodType<Order>; function isOrder(value: unknown): value is Order { return schema.safeParse(value).success; }
function get(kind: 1): Order; function get(kind: 2): Line; function get(kind: number): Order | Line { return kind ? order : line; }
function get(all: true): Promise<Order[]>; function get(all: false): Promise<Order>; async function get(all: boolean) { return all ? [order] : order; }
function copy(one: Order): Order; function copy(one: Line): Line; function copy(one: any): any { return { ...one }; }
function save(id: string): void; function save(one: Order): void; function save(one: string | Order) {}
const a = (mystery as Order).id;
const a = (loose as Order).customer?.name.trim();
const a = (mystery as Order).lines.length + (mystery as Order)["lines"][0]!.quantity;
const a = (mystery as Order).customer !== undefined;
if ((mystery as Order).customer && "id" in (mystery as Order)) console.log(typeof (mystery as Order).customer);
const a = (await (mystery as Promise<Order>)).id;
const { id, customer: { name } = {} as Customer } = loose as Order;
const { id } = maybe ?? ({} as Order);
type Cell = string | Date | Line | Sheet; interface Sheet { [column: string]: Cell } const a = mystery as { sheet: Sheet };
const a = mystery as Order | Record<string, unknown>;
const a = new Proxy({} as ShopClient, {}); const b = { get: async () => order } as unknown as ShopClient;
`;
