// The patterns of real code bases. After migrate and the switch, each sends the same bytes or is listed at its line.
import t from "tap";
import { Project } from "../../support/project.ts";
import { runPlain, TS_PROTO_FLAGS } from "../../support/ts-proto.ts";

const SCHEMA = `syntax = "proto3";
package farm;
service Farm {
  rpc Sow(Sowing) returns (Receipt);
  rpc Watch(Bed) returns (stream Receipt);
}
message Sowing {
  string crop = 1;
  int32 rows = 2;
  optional string note = 3;
  optional int32 depth = 4;
  Bed bed = 5;
  repeated Bed spares = 6;
  map<string, Bed> named = 7;
}
message Bed { int32 x = 1; int32 y = 2; }
message Pot { int32 x = 1; int32 y = 2; }
message Receipt { string id = 1; optional string remark = 2; int32 cost = 3; }
message Tree { string name = 1; repeated Tree shoots = 2; }
message Nothing {}
`;

/** Arguments that are no literals, and spreads. */
const DECLARED = `import { Bed, type Pot, Sowing } from "./gen/farm.js";

const byKey = (wish: { crop: string; rows?: number; bed?: Bed }) => Sowing.fromPartial(wish);
const withExtra = (spot: { shade: boolean; x?: number }) => Bed.fromPartial(spot);
const otherMessage = (pot: Pot) => Bed.fromPartial(pot);
const picked = (size: Pick<Sowing, "rows" | "depth">) => Sowing.create({ crop: "leek", ...size });
const rest = ({ plant, ...others }: { plant: string; rows?: number }) => Sowing.create({ ...others, crop: plant });
const lookalikes = (spares: { x: number; y: number }[]) => Sowing.create({ spares });
const narrowed = (bed: Bed & { x: 0 }) => Sowing.create({ bed });
const nested = (bed?: { x: number | undefined; y: number }) => Sowing.create({ bed });
const overriding = (over: { crop?: string | undefined }) => Sowing.create({ crop: "rye", ...over });
const conditional = (on: boolean, rows?: number) => Sowing.create({ ...(on && { rows }), ...(on ? {} : { crop: "oat" }) });
const maybeSpread = (size?: { rows: number }) => Sowing.create({ rows: 9, ...size });
const union = (wish: { crop: string } | { rows: number }) => Sowing.create(wish);
const absent = (wish?: { rows: number; spares?: { y: number }[] }) => Sowing.create(wish);
const record = (named: Record<string, { x?: number } | undefined>) => Sowing.create({ named });
const cast = (json: string) => Sowing.fromPartial(JSON.parse(json) as Sowing);
const either = (on: boolean, pot: Pot) => Bed.create(on ? pot : { y: 4 });
let calls = 0;
const next = () => ({ x: ++calls, y: ++calls });

const beds = [withExtra({ shade: true }), otherMessage({ x: 1, y: 2 }), Bed.create(next()), Bed.create({ ...next() })];
export const sowings = [
  ...beds.map((bed) => byKey({ crop: "pea", bed })),
  byKey({ crop: "pea", rows: 3 }),
  picked({ rows: 2, depth: 0 }),
  rest({ plant: "kale" }),
  lookalikes([{ x: 1, y: 0 }]),
  narrowed({ x: 0, y: 5 }),
  ...[undefined, { x: undefined, y: 1 }].map(nested),
  ...[{}, { crop: undefined }, { crop: "corn" }].map(overriding),
  conditional(true),
  conditional(true, 2),
  conditional(false, 2),
  ...[undefined, { rows: 1 }].map(maybeSpread),
  ...[{ crop: "a" }, { rows: 1 }].map(union),
  ...[undefined, { rows: 1, spares: [{ y: 2 }] }].map(absent),
  record({ a: {}, b: undefined, c: { x: 3 } }),
  cast('{ "bed": { "y": 1 }, "spares": [{}] }'),
  ...[true, false].map((on) => byKey({ crop: "", bed: either(on, { x: 7, y: 8 }) })),
];
`;

/** Types that are made from a message, and messages that are reached through inference. */
const DERIVED = `import { Bed, type DeepPartial, type FarmServiceImplementation, type Receipt, Sowing } from "./gen/farm.js";

type Plain = Omit<Sowing, "bed" | "spares" | "named">;
const pick: Pick<Sowing, "note" | "depth"> = { note: "thin out" };
const omit: Plain = { crop: "pea", rows: 2 };
const spread = (hints: { note?: string }): Plain => ({ ...hints, crop: "pea", rows: 2 });
const declared = (plain: { crop: string; rows: number; note?: string }): Plain => plain;
const fallback = (plain?: { crop: string; rows: number }): Plain => { const one = plain ?? { crop: "", rows: 1 }; return one; };
const stamped = async <T extends Record<string, any>>(value: T): Promise<T> => value;
const generic = async (draft?: Pick<Receipt, "remark">): Promise<Pick<Receipt, "remark">> => await stamped(draft || {});
const later = (wait: Promise<void>): Promise<Receipt> => wait.then(() => ({ id: "r1", cost: 1 }));
export const merged = (base: Plain, over: Plain): Plain => ({ ...base, ...over });
export const repriced = (base: Receipt): Receipt => ({ ...base, ...stored });
export const byId = (ids: string[]) => ids.reduce<Record<string, Receipt>>((all, id) => ({ ...all, [id]: { id, cost: 0 } }), {});
const stored = { id: "r2", cost: 2 };
const required: Required<Bed> = { x: 1, y: 2 };
const cropOf = (sowing: DeepPartial<Sowing>) => sowing.crop;
export const sowOf = (handlers: DeepPartial<FarmServiceImplementation>) => handlers.sow;

const recipe = <T>(make: () => T): T => make();
const explicit = recipe<Bed>(() => { return Bed.create({ x: 1 }); });
async function awaited(): Promise<Bed> { return Bed.create({ x: 2 }); }
const orEmpty = (beds?: Bed[]): Sowing => Sowing.create({ spares: beds ?? [] });

const plains = [omit, fallback(), spread({ note: "n" }), spread({}), declared({ crop: "c", rows: 1, note: "kept" })];
export const sowings = [
  ...plains.map((plain) => Sowing.create({ ...plain, bed: required })),
  Sowing.create({ ...pick, crop: cropOf({ crop: "kale" }) }),
  orEmpty(),
  orEmpty([explicit, await awaited()]),
];
export const receipts: Receipt[] = [stored, await later(Promise.resolve()), { ...(await generic()), id: "", cost: 0 }];
`;

/** nice-grpc passes requests and replies through \`fromPartial\`. */
const SERVICE = `import { type Client, createChannel, createClient, createServer } from "nice-grpc";
import { type Bed, type DeepPartial, type FarmClient, FarmDefinition, type FarmServiceImplementation, type Receipt, type Sowing } from "./gen/farm.js";

export const sowings: Sowing[] = [];
export const receipts: Receipt[] = [];

class Farm implements FarmServiceImplementation {
  async sow(request: Sowing): Promise<DeepPartial<Receipt>> {
    sowings.push(request);
    return { id: request.crop };
  }
  async *watch({ x }: Bed) {
    yield { cost: x };
  }
}
export const stub: FarmServiceImplementation = { sow: () => Promise.resolve({}), async *watch() { yield {}; } };
export const slow: Pick<FarmServiceImplementation, "sow"> = { sow: () => Promise.resolve().then(() => ({ id: "" })) };

const server = createServer();
server.add(FarmDefinition, new Farm());
const channel = createChannel(\`127.0.0.1:\${await server.listen("127.0.0.1:0")}\`, undefined, { "grpc.enable_http_proxy": 0 });
const typed: FarmClient = createClient(FarmDefinition, channel);
const inferred: Client<typeof FarmDefinition> = createClient(FarmDefinition, channel);
const resow = (sowing: Sowing, rows?: number) => typed.sow({ ...sowing, rows });
const forward = (request: DeepPartial<Sowing>) => typed.sow(request);
const wish = { crop: "flax" };

receipts.push(await typed.sow({ crop: "bean" }), await inferred.sow({ crop: "bean", bed: { x: 1 } }));
receipts.push(await resow(sowings[1]!), await forward({ rows: 4 }), await inferred.sow(wish));
for await (const receipt of typed.watch({ x: 6 })) receipts.push(receipt);
channel.close();
await server.shutdown();
`;

const MAIN = `import { Receipt, Sowing } from "./gen/farm.js";
import * as declared from "./declared.js";
import * as derived from "./derived.js";
import * as service from "./service.js";

const sowings = [...declared.sowings, ...derived.sowings, ...service.sowings].map((one) => Sowing.encode(one));
const receipts = [...derived.receipts, ...service.receipts].map((one) => Receipt.encode(one));
console.log([...sowings, ...receipts].map((writer) => Buffer.from(writer.finish()).toString("hex")).join("\\n"));
`;

/** Each line, with what must be said of it. */
const LEFT = {
  'import { Bed, type DeepPartial, type FarmClient, type Nothing, type Pot, type Receipt, Sowing, Tree } from "../gen/farm.js";':
    /`DeepPartial` is gone after the switch; remove it/,
  "export const loose = (value: any) => Sowing.fromPartial(value);":
    /`value` is of type `any`.*; give the value a type/,
  "export const unseen = (client: FarmClient, value: any) => client.sow(value);": /`value` is of type `any`/,
  "export const rowsOf = (sowing: DeepPartial<Sowing>) => sowing.rows ?? 5;":
    /gone after the switch; take a whole Sowing/,
  'rowsOf({ crop: "kale" });': /is passed for `sowing`.*; give it every key/,
  "export const grow = (tree: DeepPartial<Tree>[]) => tree;": /gone after the switch/,
  "type Shoot = { shoots?: Shoot[] }; export const tree = (shoot: Shoot) => Tree.create(shoot);":
    /within itself; write/,
  'export const gone: Receipt | Nothing = "gone";': /Nothing is a message without fields.*; give `\{\}`/,
  "export const mixed = (pot: Pot): Bed => pot;": /no longer passes for another.*; copy it key by key/,
  "export const widths: Record<keyof Bed, number> = { x: 1, y: 2 };": /bookkeeping keys; apply them to `Omit/,
};

const OPTIONS = { outputServices: ["nice-grpc", "generic-definitions"], useExactTypes: false, importSuffix: ".js" };
const FLAGS = {
  ...TS_PROTO_FLAGS,
  module: "nodenext",
  moduleResolution: "nodenext",
  exactOptionalPropertyTypes: false,
};
const tsconfig = (more) =>
  JSON.stringify({ compilerOptions: { ...FLAGS, target: "es2022", strict: true, noEmit: true }, ...more });

const project = new Project({
  "proto/farm.proto": SCHEMA,
  "declared.ts": DECLARED,
  "derived.ts": DERIVED,
  "service.ts": SERVICE,
  "main.ts": MAIN,
  "tsconfig.json": tsconfig({ include: ["*.ts"] }),
});
runPlain(project, "gen", OPTIONS, ["farm.proto"]);
const send = () => project.node(["--import", "tsx", "main.ts"], { timeout: 200_000 });
const before = send();
const clean = project.cli(["migrate", "--write"]);

project.write({
  "left/tsconfig.json": tsconfig({ exclude: ["*.spec.ts"] }),
  // The first rewrite adds lines, which the listed places have to follow.
  "left/left.ts": `${Object.keys(LEFT).join("\n").replace("\n", "\nexport const first = Sowing.create();\n")}\n`,
  "left/beds.spec.ts": 'import { Bed } from "../gen/farm.js";\nexport const bed = Bed.create({ x: 1 });\n',
  "left/types.spec.ts": 'import type { Bed } from "../gen/farm.js";\nexport type One = Bed;\n',
  "left/unresolved.ts": 'import { Bed } from "../gen/farm";\nexport const bed = Bed.create({ x: 1 });\n',
});
const left = project.cli(["migrate", "-p", "left", "--write"]);
await project.generate({ tsProto: OPTIONS });
const errors = project.tsc({ ...FLAGS, include: ["*.ts", "left/left.ts"] });

t.test("what is rewritten compiles after the switch, and sends the same bytes", async (t) => {
  t.equal(clean.status, 0, clean.stderr);
  t.strictSame(
    errors.filter((error) => !error.startsWith("left/")),
    [],
  );
  t.equal(before.stdout.split("\n").length, 50, before.stderr);
  t.strictSame(send(), before);
});

t.test("an argument is expanded by its declared type, and marked for review", async (t) => {
  const code = project.read("declared.ts").replace(/\s+/g, " ").replaceAll(", }", " }");
  for (const expected of [
    "crop: wish.crop, rows: wish.rows ?? 0, note: undefined, depth: undefined, bed: wish.bed, spares: []",
    "({ x: spot.x ?? 0, y: 0 })",
    "({ x: pot.x, y: pot.y })",
    'crop: "leek", rows: size.rows, depth: size.depth, note: undefined',
    "rows: others.rows ?? 0, crop: plant,",
    "({ spares: [...spares], crop:",
    "({ bed, crop:",
    "bed: bed && { x: bed.x ?? 0, y: bed.y }",
  ]) {
    t.ok(code.includes(expected), expected);
  }
  const lines = project.read("declared.ts").split("\n");
  const reviewed = [...clean.stderr.matchAll(/^declared.ts:(\d+):\d+: review: /gm)].map(([, line]) => lines[line - 1]);
  for (const name of ["byKey", "withExtra", "otherMessage", "picked", "rest", "lookalikes", "narrowed", "nested"]) {
    t.ok(
      reviewed.some((line) => line.startsWith(`const ${name} =`)),
      `${name} is marked`,
    );
  }
  t.notOk(
    reviewed.some((line) => line.startsWith("const conditional")),
    "literals need no review",
  );
});

t.test("a spread that an added key may change is marked for review", async (t) => {
  t.strictSame(clean.stderr.match(/`\.\.\.\w+` may now hold `\w+`/g), [
    "`...over` may now hold `note`",
    "`...stored` may now hold `remark`",
  ]);
});

t.test("types follow, and the result reads as one would write it", async (t) => {
  const code = project.read("derived.ts") + project.read("service.ts");
  for (const expected of [
    "const required: Bed =",
    "(sowing: Sowing) => sowing.crop",
    "(handlers: Partial<FarmServiceImplementation>)",
    "(() => { return { x: 1, y: 0 }; })",
    "Promise<Bed> { return { x: 2, y: 0 }; }",
    "spares: [...(beds ?? [])],",
    "typed.sow({ ...sowing, rows: rows ?? 0 })",
    "(request: Sowing) => typed.sow(request)",
    "Promise<Receipt> {",
  ]) {
    t.ok(code.includes(expected), expected);
  }
});

t.test("each line that is left is listed with its reason and remedy", async (t) => {
  t.equal(left.status, 1);
  const lines = project.read("left/left.ts").split("\n");
  const listed = [...left.stderr.matchAll(/^left.left.ts:(\d+):\d+: (.*)/gm)];
  t.strictSame(
    listed.map(([, line]) => lines[line - 1]),
    Object.keys(LEFT),
  );
  for (const [, line, text] of listed) t.match(text, LEFT[lines[line - 1]]);
  const failing = errors.map((error) => /^left.left.ts\((\d+)/.exec(error)?.[1]);
  t.ok(failing.length > 5);
  t.strictSame(
    failing.filter((line) => !listed.some((one) => one[1] === line)),
    [],
    "tsc finds no other",
  );
  t.match(lines[1], "export const first: Sowing = {", "the rest is still rewritten");
});

t.test("what was not examined is named", async (t) => {
  t.match(left.stderr, /^left.beds.spec.ts: imports generated code.* with -p$/m);
  t.match(left.stderr, /^warning: left.types.spec.ts: imports generated code/m);
  t.match(left.stderr, /^left.unresolved.ts:1:21: "..\/gen\/farm" cannot be found/m);
});
