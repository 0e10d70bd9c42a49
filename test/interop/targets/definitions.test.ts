import { readFileSync } from "node:fs";
import { basename } from "node:path";
import t from "tap";
import { Project } from "../../support/project.ts";
import { EDITORS } from "./editors.ts";

const SCHEMA =
  `\ufeffsyntax = "proto2"; package shop; import "google/type/money.proto"; message First { optional google.type.Money price = 1; }
// A comment with { braces and "quotes: interface Order.
message Order {
\trequired string order_id = 1;
  /* é😀 */ optional Item item = 2;
  message Item { optional string type = 1; optional int32 case = 2; }
  oneof payment {
    string card = 3;
    Item voucher = 4;
  }
  extensions 100;
}
enum Status {
  STATUS_NEW = 0;
  STATUS_PAID = 1;
}
extend Order { optional string gift_note = 100; }
service Shop {
  rpc PlaceOrder(Order) returns (Order);
  rpc Watch(Order) returns (stream Order);
}
`.replaceAll("\n", "\r\n");

/** A use, with `^` where the cursor is, and the text that its definition starts with. */
const USES = [
  ["let a: pb.^First;", "order.proto: First {"],
  ["pb.^Order.encode;", "order.proto: Order {"],
  ["order.^orderId;", "order.proto: order_id = 1"],
  ["order.^item;", "order.proto: item = 2"],
  ["let b: pb.^Order_Item;", "order.proto: Item {"],
  ["order.item?.^type;", "order.proto: type = 1"],
  ["order.item?.^case;", "order.proto: case = 2"],
  ["order.^payment;", "order.proto: payment {"],
  ['if (order.payment?.case === "voucher") order.payment.^value;', "order.proto: voucher = 4"],
  ["pb.Order.sparse({ ^orderId: '' });", "order.proto: order_id = 1"],
  ["let c: pb.^Status;", "order.proto: Status {"],
  ["pb.Status.^PAID;", "order.proto: STATUS_PAID"],
  ["pb.^giftNote;", "order.proto: gift_note"],
  ["pb.^Shop;", "order.proto: Shop {"],
  ["client.^placeOrder;", "order.proto: PlaceOrder("],
  ["server.^watch;", "order.proto: Watch("],
  ["declare const first: pb.First; first.price?.^units;", "money.pb.d.ts: units"],
  ["pb.^added;", "order.pb.d.ts: added"],
  ["order.^$unknown;", "order.pb.d.ts: $unknown"],
];
const HEAD =
  'import * as pb from "./gen/deep/order.pb.js"; declare const order: pb.Order, client: pb.ShopClient, server: pb.ShopServer;';
const positions = USES.map(([use], index) => ({ line: index + 1, column: use.indexOf("^") }));

for (const [name, settings] of [
  ["as written", ""],
  [
    "after Prettier and a transform",
    'format: true, customize: [added, { name: "banner", transform: ({ text }) => "/* A\\nlicence. */\\n" + text }]',
  ],
]) {
  const project = new Project({
    "my proto/deep/order.proto": SCHEMA,
    "main.ts": [HEAD, ...USES.map(([use]) => use.replace("^", ""))].join("\n"),
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "strict": true, "types": [] } }',
    ".prettierrc": '{ "singleQuote": true, "semi": false, "useTabs": true }',
    "strictproto.config.mjs": `
      const added = { name: "added", file: (_, out) => out.print("export const added: number = 1;") };
      export default { input: "my proto", out: "gen", target: "esm", rules: [{ match: ".shop.Order", thirdParty: true }], customize: [added], ${settings} };`,
  });
  t.equal(project.cli(["generate"]).stderr, "");
  for (const [editor, definitionsOf] of Object.entries(EDITORS)) {
    t.test(`${editor}, ${name}`, async (t) => {
      const answers = await definitionsOf(project.dir, project.path("main.ts"), positions);
      USES.forEach(([use, expected], index) => {
        const found = answers[index].map(({ path, line, column }) => {
          const text = readFileSync(path, "utf8")
            .replace(/^\ufeff/, "")
            .split("\n")[line];
          return `${basename(path)}: ${text.slice(column)}`.slice(0, expected.length);
        });
        t.strictSame([...new Set(found)], [expected], use);
      });
    });
  }
}
