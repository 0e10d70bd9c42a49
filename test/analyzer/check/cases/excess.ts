import { cases } from "./support.ts";

export const finds = cases`
greet(»wide);
const a: Customer = »wide;
const one = { name: "x", vip: true, nmae: "y" }; Customer.encode(»one);
const one = { name: "x", vip: true, age: 1 } as const; greet(»one);
const one = { ...customer, age: 1 }; greet(»one);
const a: Customer = { »...wide };
const a: Customer = { ...customer, ...{ »age: 1 } };
const a: Customer = { ...customer, ...(flag ? { »age: 1 } : {}) };
const a: Customer = { ...customer, ...(flag && { »age: 1 }) };
const a: Customer | undefined = { »...wide, name: "x" };
const a: Line = { ...line, »...customer, $brand: undefined };
const a = »wide as Customer;
const a = { »...wide } satisfies Customer;
const a: Order = { ...order, customer: »wide };
const one = { id: "1", customer: wide, lines: [] }; Order.encode(»one);
const list = [wide]; const a: Customer[] = »list;
const a: Customer[] = [»wide];
const a: Promise<Customer> = »Promise.resolve(wide);
const map = new Map([["a", wide]]); const a: Map<string, Customer> = »map;
const a: Customer[] = [text].map((name) => ({ name, vip: true, »age: 1 }));
const a = [text].map<Customer>((name) => ({ name, vip: true, »age: 1 }));
const a: Customer = Object.freeze({ name: "x", vip: true, »age: 1 });
const a: Customer = Object.assign({}, customer, { »age: 1 });
const f: () => Customer = () => ({ name: "x", vip: true, »age: 1 });
const f: () => Promise<Customer> = async () => { return { name: "x", vip: true, »age: 1 }; };
const f: () => Order = () => ({ ...order, customer: { name: "x", vip: true, »age: 1 } });
const f: () => Cart = () => ({ ...cart, owner: { case: "customer", value: { ...customer, »age: 1 } } });
const f: () => Customer | Line = () => ({ name: "x", vip: true, »age: 1 });
const server: { get(): Customer | Promise<Customer> } = { get: () => ({ name: "x", vip: true, »age: 1 }) };
const server: { get(): Customer | Promise<Customer> } = { get() { return { ...customer, »age: 1 }; } };
const server: { get(): AsyncIterable<Customer> } = { async *get() { yield { ...customer, »age: 1 }; } };
function make() { return wide; } const f: () => Customer = »make;
function make() { return wide; } greet(»make());
function f(): Customer { return »wide; }
function f<T extends typeof wide>(one: T) { greet(»one); }
const { id, ...rest } = { ...wide, id: 1 }; greet(»rest);
interface Row extends Customer { at: number } declare const row: Row; greet(»row);
class Entity { name = ""; vip = true; id = 1; } greet(»new Entity());
[wide].forEach(»greet);
toJson(Customer, »wide);
const one = { name: "x", age: 1, city: "y" }; const a: Person = »one;
declare function Card(props: { one: Customer }): JSX.Element; const a = <Card one={»wide} />; //.tsx
Object.assign(customer, »wide);
interface Server { get(): Promise<Customer> } class Own implements Server { async get() { return { ...customer, »age: 1 }; } }
const a: Promise<Customer> = Promise.resolve(text).then((name) => ({ name, vip: true, »age: 1 }));
const a: Customer[] = Array.from([1], () => ({ ...customer, »age: 1 })).filter((one) => one.vip);
const a: Record<string, Customer> = »Object.fromEntries([["a", wide]]);
declare const either: Customer | typeof wide; greet(»either);
declare function retry<T>(run: () => T): T; greet(retry(() => ({ name: "x", vip: true, »age: 1 })));
function f(one: Customer = »wide) {}
greet.call(undefined, »wide);
greet.call(undefined, { name: "x", vip: true, »age: 1 });
greet.apply(undefined, [»wide]);
const args = [wide] as const; greet(»...args);
Object.assign.call(undefined, customer, »wide);
`;

export const leaves = cases`
const one = { name: "x", vip: true }; greet(one);
const a: Customer = { ...customer, vip: true };
const a: Customer = { ...customer, ...(flag ? { vip: true } : {}), ...(flag && { name: "x" }) };
const one = { ...customer, vip: true }; greet(one);
const { age, ...rest } = wide; greet(rest);
const a: Customer = { name: wide.name, vip: wide.vip };
const a: Customer[] = [text].map((name) => ({ name, vip: true }));
const f: () => Customer = () => ({ ...customer, $unknown: bytes });
const a: Customer & { age: number } = wide;
const a: Customer | typeof wide = wide;
const f: () => Customer | typeof wide = () => ({ name: "x", vip: true, age: 1 });
const f: () => Customer | { error: string } = () => ({ error: "x" });
const a: { name: string } = wide;
const a: { name: string } = customer;
const a: Pick<Customer, "name"> = wide;
const a = { ...customer, age: 1 }; console.log(a);
const a = [customer].map((one) => ({ ...one, age: 1 }));
const box = { one: customer, more: 1 }; const a: { one: Customer } = box;
const list = [{ name: "x", vip: true }, { name: "y", vip: true, age: 1 }]; const one = list[0]!; if (one.age === undefined) greet({ name: one.name, vip: one.vip });
class Own implements Customer { name = ""; vip = true; private cache = 1; #id = 1; hello() {} } greet(new Own());
function f<T extends Customer>(one: T) { greet(one); greet({ ...one, vip: true }); }
function f<T extends Customer>(one: T): T { return { ...one, vip: true }; }
declare const frozen: Readonly<Customer>; greet(frozen);
interface Node { children: Node[] } declare const node: Node; const a: Tree = node;
const a: Person = { name: "x", age: 1 }; const b: Person = { ...a, age: 2 }; const c: Person[] = [a, b];
Object.assign(customer, patch, { vip: true }); Object.assign({}, customer, wide);
const tagged = Object.assign({ ...customer }, { age: 1 }); console.log(tagged);
declare function tag<T extends Customer>(one: T): T; const a = tag(wide).age;
interface Row extends Order { customer: typeof wide } declare const rows: { get(): Promise<Row> }; const a: { get(): Promise<Order> } = rows;
type Row = Customer & { at: number }; declare const rows: Row[]; const a: Customer[] = rows;
`;
