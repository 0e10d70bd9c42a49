import { cases } from "./support.ts";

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
`;
