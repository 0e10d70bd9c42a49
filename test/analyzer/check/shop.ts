// A project with generated messages, for the tests of `check`.
import { Project } from "../../support/project.ts";

const SCHEMA = `syntax = "proto3";
package shop;
enum Status { STATUS_UNSPECIFIED = 0; STATUS_OPEN = 1; }
message Customer { string name = 1; bool vip = 2; }
message Line { string sku = 1; uint32 quantity = 2; }
message Order {
  string id = 1;
  Customer customer = 2;
  repeated Line lines = 3;
  reserved "gift_code";
}
message Cart {
  Status status = 1;
  map<string, Line> lines = 2;
  oneof owner { Customer customer = 3; string session = 4; }
  bytes token = 5;
}
message Tree { repeated Tree children = 1; }
enum Color { RED = 0; BLUE = 1; }
message Paint { Color color = 1; int64 weight = 2; Line line = 3; }
service Shop {
  rpc Get(Customer) returns (Order);
  rpc Watch(Customer) returns (stream Order);
  rpc Chat(stream Customer) returns (stream Order);
  rpc Upload(stream Order) returns (Customer);
}`;

export const OPTIONS = { strict: true, target: "es2022", module: "nodenext", types: [], skipLibCheck: true };

export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({ compilerOptions: { ...OPTIONS, ...options }, ...rest });

const generated = await new Project({ "proto/shop.proto": SCHEMA }).generate();
export const SHOP = generated.files.find(({ path }) => path === "shop.pb.ts").text;

export const shop = (files = {}) => new Project({ "tsconfig.json": tsconfig(), "gen/shop.pb.ts": SHOP, ...files });
