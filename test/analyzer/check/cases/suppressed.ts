import { cases } from "./support.ts";

export const finds = cases`
»// @ts-ignore
const a: Customer = { name: "x" };

»// @ts-expect-error: not yet
greet({ name: "x" });

»/* @ts-ignore */
greet({});

»// @ts-ignore
// A comment in between.
const a: Customer = {
  name: "x",
};

»// @ts-ignore
const a: Customer =
  { name: "x" };

const a: Customer = {
  name: "x",
  »// @ts-expect-error
  vip: "yes",
};

const a: Order = {
  ...order,
  »// @ts-expect-error
  lines: [{ sku: "x" }],
};

function f(): Customer {
  »// @ts-expect-error
  return {
    name: "x",
  };
}

»// @ts-expect-error
greet(patch);

»// @ts-expect-error
greet(null);

»// @ts-expect-error
const a: Customer[] = [patch];

»// @ts-expect-error
const a: { one: Customer } = {};

»// @ts-expect-error
toJson(Customer, { name: "x" });

declare function publish<T>(type: MessageType<T>, message: T): void;
»// @ts-expect-error
publish(Customer, { name: "x" });

const server: { get(): Customer } = {
  »// @ts-expect-error
  get: () => {
    return { name: "x" };
  },
};

»// @ts-expect-error
const a: Customer[] = [text].map((name) => ({ name }));

»// @ts-expect-error
const a = { name: "x" } satisfies Customer;

»// @ts-expect-error
const a = { name: 1 } as { name: string }, b: Person = { name: "x" };

»// @ts-expect-error
customer.vip = "yes";

»// @ts-ignore
const whole: Customer = { name: "x", vip: true };

declare function Card(props: { one: Customer }): JSX.Element;
const a = <div>
  {»/* @ts-expect-error */}
  <Card one={{ name: "x" }} />
</div>; //.tsx

»// @ts-expect-error
greet.call(undefined, { name: "x" });
`;

export const leaves = cases`
// @ts-expect-error
const a: number = "x";
const b: Customer = { name: "x", vip: true };

// @ts-expect-error
console.log(order.missing);

// @ts-expect-error
Math.abs(order);

// @ts-expect-error
greet(customer, 1);

// @ts-expect-error
const a: { name: string } = {};

const hint = "// @ts-ignore";
const a: Customer = { name: "x", vip: true };

// We do not write @ts-ignore here.
const a: Customer = { name: "x", vip: true };

// @ts-nocheck
const belowCode: Customer = { name: "x", vip: true };
`;
