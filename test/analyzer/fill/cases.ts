// Code for `fill` to complete. What stands between « and » is missing, and is exactly what it must add.

export const SCHEMAS = {
  "proto/shop.proto": `syntax = "proto3";
package shop;
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";
import "vendor.proto";
enum Status { STATUS_UNSPECIFIED = 0; STATUS_PAID = 1; }
message Line { string sku = 1; bool gift_wrap = 2; }
message Ticket { string id = 1; Status status = 2; }
message Cart { repeated Line lines = 1; map<string, Line> by_sku = 2; oneof pick { Line line = 3; } }
message Refund { string why = 1; }
message Plain {
  string text = 1; int32 small = 2; int64 big = 3; double real = 4; bool flag = 5; bytes data = 6; Status status = 7;
  optional string maybe = 8; Line line = 9; repeated int32 list = 10; map<string, int32> table = 11; oneof choice { bool yes = 12; }
  reserved "gone";
}
message Set {
  int64 as_string = 1; uint64 as_number = 2; map<string, int32> record = 3; google.protobuf.Timestamp date = 4;
  optional string omitted = 5; repeated string ids = 6; Status known = 7; bytes buffer = 8;
}
message Strict {
  Line line = 1; Status status = 2; oneof choice { bool yes = 3; } google.protobuf.Timestamp date = 4;
  google.protobuf.StringValue unwrapped = 5; google.protobuf.ListValue json = 6; string id = 7; optional int32 count = 8;
}
service Shop { rpc Get(Line) returns (Line); rpc List(Line) returns (stream Line); }`,
  "proto/vendor.proto": `syntax = "proto2";
package vendor;
enum Level { HIGH = 2; LOW = 0; }
enum Odd { ONE = 1; }
message Old { required Level level = 1; required Odd odd = 2; }
message Pod { optional string name = 1; repeated Pod children = 2; }`,
};

const converter = { from: "./src/ids.js", name: "id" };

export const RULES = [
  { match: "vendor.Pod", thirdParty: true },
  { match: "Set", comments: false },
  { match: "Set.as_string", int64: "string" },
  { match: "Set.as_number", int64: "number" },
  { match: "Set.record", maps: "record" },
  { match: "Set.omitted", omittable: true },
  { match: "Set.known", unknownFields: "reject" },
  { match: "Set.buffer", bytes: "arrayBuffer" },
  { match: "Set.ids", convert: converter },
  { match: "Strict.id", convert: converter },
  { type: "Timestamp", convert: "date" },
  { match: "Strict.unwrapped", convert: "unwrap" },
  { match: "Strict.json", convert: "json" },
  ...["line", "status", "choice", "date", "unwrapped", "json", "count"].map((key) => ({
    match: `Strict.${key}`,
    required: true,
  })),
];

const HEAD = `import { type Cart, Line, type Plain, type Refund, type Set, type ShopServer, type Strict, type Ticket } from "../gen/shop.pb.js";
declare function send(line: Line): Line;
`;
const G = "«, giftWrap: false»";

const places = `
import { equals } from "strictproto/runtime";
import { sample } from "strictproto/testing";
import { Pod } from "../gen/vendor.pb.js";
import { elsewhere } from "./elsewhere.js";
declare const skus: string[];
declare const flag: boolean;
export const direct: Line = { sku: ""${G} };
export const nested = send(send({ sku: ""${G} }));
export const encoded = Line.encode({ sku: ""${G} });
export const same = equals(Line, direct, { sku: ""${G} });
export const cast = { sku: ""${G} } as Line;
export const checked = { sku: ""${G} } satisfies Line;
export const cart: Cart = { lines: [{ sku: ""${G} }], bySku: new Map([["a", { sku: "a"${G} }], ["b", { sku: "b"${G} }]])«, pick: undefined» };
export const picked: Cart["pick"] = { case: "line", value: { sku: ""${G} } };
export const mapped: Line[] = skus.map((sku) => ({ sku${G} }));
export const filtered: Line[] = skus.map((sku) => ({ sku${G} })).filter(Boolean);
export const flat: Line[] = skus.flatMap((sku) => [{ sku${G} }, { sku: ""${G} }]);
export const branches: Line[] = skus.map((sku) => { if (sku) return { sku${G} }; return flag ? { sku: "a"${G} } : { sku: "b"${G} }; });
export const spread: Line[] = [...skus.map((sku) => ({ sku${G} }))];
export const made: Line[] = Array.from(skus, (sku) => ({ sku${G} }));
export const keyed: Map<string, Line> = new Map(skus.map((sku) => [sku, { sku${G} }]));
export const record: Record<string, Line> = Object.fromEntries(skus.map((sku) => [sku, { sku${G} }]));
export const resolved: Promise<Line> = Promise.resolve({ sku: ""${G} });
export const built: Promise<Line> = new Promise((resolve) => resolve({ sku: ""${G} }));
export const chained: Promise<Line> = Promise.resolve("").then((sku) => ({ sku${G} }));
export const all: Promise<Line[]> = Promise.all(skus.map(async (sku) => ({ sku${G} })));
export const deep: Cart[] = skus.map((sku) => ({ lines: [{ sku${G} }], bySku: new Map(), pick: undefined }));
export const orElse = (line?: Line): Line => line ?? { sku: ""${G} };
export const byDefault = (line: Line = { sku: ""${G} }) => line;
declare function overloaded(ticket: Ticket): void;
declare function overloaded(line: Line): void;
declare function overloaded(refund: Refund): void;
overloaded({ sku: ""${G} });
export const handed = [{ sku: ""${G} }].map(Line.encode);
export const assigned: Line = Object.assign({ sku: ""${G} }, { sku: "a" });
export const joined: Line = Object.assign({ sku: "" }, { giftWrap: true });
export const reduced: Line[] = skus.reduce((lines, sku) => [...lines, { sku${G} }], [] as Line[]);
export const frozen: Line = Object.freeze({ sku: ""${G} });
export const either: Line | Refund | undefined = { sku: ""${G} };
export const server: ShopServer = { get: async () => ({ sku: ""${G} }), async *list() { yield { sku: ""${G} }; } };
export class Server implements ShopServer { get() { return { sku: ""${G} }; } async *list() { yield { sku: "a"${G} }; yield { sku: "b"${G} }; } }
export const inSample = sample(Line, { sku: "" }, { seed: send({ sku: ""${G} }).sku });
const rows = [{ sku: "a"${G} }, { sku: "b"${G} }];
export const viaVariable: Line[] = rows;
const [one, other] = [{ sku: "a"${G} }, { sku: "b"${G} }];
const pair = [one, other];
export const viaTwoVariables: Line[] = pair;
function inferred() { return { sku: ""${G} }; }
send(inferred());
send(elsewhere);
export const tickets: Ticket[] = skus.map((id) => ({ id«, status: "STATUS_UNSPECIFIED"» }));
const ticket = { id: ""«, status: "STATUS_UNSPECIFIED" as const» };
export const widened: Ticket = ticket;

export const part: Partial<Line> = { sku: "" };
export const some: Pick<Line, "sku"> = { sku: "" };
export const lookalike = { sku: "" };
export const lookalikes = skus.map((sku) => ({ sku }));
export const refund: Line | Refund = { why: "" };
export const own: Line | { sku: string } = { sku: "" };
export const update: Line = { ...direct, ...(flag ? { sku: "" } : {}) };
export const unknown: Line = { ...JSON.parse("{}") };
declare const maybe: Line | undefined;
declare const holder: { line?: Line };
declare function keep<T>(value: T): T;
export const orEmpty = maybe ?? {};
export const { sku: taken } = maybe || { sku: "" };
export const { line: defaulted = { sku: "" } } = holder;
export const generic = keep(maybe ?? { sku: "" });
export const anyObject: Line | object = { sku: "" };
export const failure: Line | Error = { name: "", message: "" };
export const sparse = Pod.sparse({ children: [{}] });
`;

const zeros = `
export const plain: Plain = {« text: "", small: 0, big: 0n, real: 0, flag: false, data: new Uint8Array(0), status: "STATUS_UNSPECIFIED", maybe: undefined, line: undefined, list: [], table: new Map(), choice: undefined »};
export const set: Set = {« asString: "0", asNumber: 0, record: {}, date: undefined, ids: [], known: "STATUS_UNSPECIFIED", buffer: new Uint8Array(0) »};
`;

const layout = `
export const lines: Line = {
  // Above.
  sku: "", // Beside.«
  giftWrap: false,»
};
export const noComma: Line = {
\tsku: ""«,» /* Beside. */«
\tgiftWrap: false»
};
export const empty: Line = {
  // Nothing yet.«
  sku: "",
  giftWrap: false,»
};
export const overridable = (patch: Partial<Line>): Line => ({ sku: "", «giftWrap: false, »...patch });
export const untyped = (patch = {}): Line => ({ sku: "", «giftWrap: false, »...patch });
export const anyObject = (patch: object): Line => ({ sku: "", «giftWrap: false, »...patch });
export const tall = (patch: Partial<Line>): Line => ({
  sku: "", // Beside.«
  giftWrap: false,»
  // The caller wins.
  ...patch,
});
export const wide: Line = { sku: "é😀"${G} };
`;

const windows = `\uFEFFimport type { Line } from '../gen/shop.pb.js';
export const line: Line = {
  giftWrap: true,«
  sku: '',»
};
`.replaceAll("\n", "\r\n");

const left = `import type { Old } from "../gen/vendor.pb.js";
export const strict: Strict = {« count: 0 »};
export const old: Old = {« level: "LOW" »};
// @ts-expect-error: A line needs all its keys.
export const wrong: Line = { sku: "" };
`;

export const SOURCES = {
  "src/ids.ts":
    "export const id = { decode: (text: string) => ({ text }), encode: (id: { text: string }) => id.text };\n",
  "src/places.ts": HEAD + places,
  "src/elsewhere.ts": `export const elsewhere = { sku: ""${G} };\n`,
  "src/zeros.ts": HEAD + zeros,
  "src/layout.ts": HEAD + layout,
  "src/windows.ts": windows,
  "src/left.ts": HEAD + left,
};

export const before = (text) => text.replace(/«[^»]*»/g, "");
export const after = (text) => text.replace(/[«»]/g, "");
