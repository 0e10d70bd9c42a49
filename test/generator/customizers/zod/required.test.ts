import t from "tap";
import { issuesOf, RuledProject, schema } from "./validate.ts";

const project = new RuledProject({
  "proto/t.proto": schema(`
    enum Color { COLOR_UNSPECIFIED = 0; COLOR_RED = 1; }
    message Empty {}
    message Order {
      Empty buyer = 1 [@.required = true];
      optional int32 count = 2 [@ = { required: true ignore: IGNORE_IF_ZERO_VALUE }];
      Color color = 3 [@.required = true];
      oneof pay { option (buf.validate.oneof).required = true; bool cash = 4; }
      Empty ignored = 5 [@ = { required: true ignore: IGNORE_ALWAYS }];
      Color shade = 6 [@ = { required: true ignore: IGNORE_ALWAYS }];
      string name = 7 [@.required = true];
    }
    message Choice { oneof kind { string a = 1 [@.required = true]; string b = 2; } }`),
  "use.ts": `import type { Order } from "./gen/t.pb.js";
    const order: Order = {
      buyer: {}, count: 0, color: "COLOR_RED", pay: { case: "cash", value: false },
      ignored: undefined, shade: "COLOR_UNSPECIFIED", name: "",
    };
    export const orders: Order[] = [
      { ...order, buyer: undefined },
      { ...order, count: undefined },
      { ...order, color: "COLOR_UNSPECIFIED" },
      { ...order, pay: undefined },
    ];`,
});
const { Order, OrderSchema, ChoiceSchema } = await project.build();
const { Order: Loose } = await project.build({ required: false }, "loose");
const order = {
  buyer: {},
  count: 0,
  color: "COLOR_RED",
  pay: { case: "cash", value: false },
  ignored: undefined,
  shade: "COLOR_UNSPECIFIED",
  name: "a",
};

t.test("`required` reaches the types, unless it is always ignored", async (t) => {
  t.strictSame(
    project.tsc({ skipLibCheck: true }).map((error) => error.split(",")[0]),
    [7, 8, 9, 10].map((line) => `use.ts(${line}`),
  );
});

t.test("tsc fails a schema that has fallen behind its type", async (t) => {
  const types = project.read("loose/t.pb.ts").replace("interface Choice {", "$&\n  added: string;");
  project.write({ "loose/t.pb.ts": types });
  t.match(project.tsc({ include: ["loose"], skipLibCheck: true }).join("\n"), /^loose\/t\.zod\.ts/m);
});

t.test("it reaches encode, decode and zod", async (t) => {
  t.strictSame(OrderSchema.parse(Order.decode(Order.encode(order))), order);
  for (const [key, unset] of [["buyer"], ["count"], ["color", "COLOR_UNSPECIFIED"], ["pay"]]) {
    const lacking = { ...order, [key]: unset };
    const message = new RegExp(`^t.Order.${key}: .*required`);
    t.throws(() => Order.encode(lacking), { name: "EncodeError", message });
    t.throws(() => Order.decode(Loose.encode(lacking)), { name: "DecodeError", message });
    t.match(issuesOf(OrderSchema, lacking), [new RegExp(`^${key}: `)]);
  }
});

t.test("only zod enforces it on a scalar without presence, and on one case of a oneof", async (t) => {
  const nameless = Order.decode(Order.encode({ ...order, name: "" }));
  t.strictSame(issuesOf(OrderSchema, nameless), ["name: Required: the zero value counts as missing"]);
  const kinds = [{ case: "a", value: "" }, { case: "b", value: "" }, undefined];
  t.strictSame(
    kinds.map((kind) => ChoiceSchema.safeParse({ kind }).success),
    [true, false, false],
  );
});
