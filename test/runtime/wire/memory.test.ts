// Walks every result of every public function that returns bytes or messages, and looks for shared memory.
import { join } from "node:path";
import fc from "fast-check";
import * as runtime from "strictproto/runtime";
import { sample } from "strictproto/testing";
import * as wkt from "strictproto/wkt";
import t from "tap";
import { bytes, hex, Project, readTree, root } from "../../support/project.ts";

const project = new Project({
  "proto/memory.proto": `
    edition = "2023";
    package memory;
    import "google/protobuf/any.proto";
    import "google/protobuf/wrappers.proto";
    message Blob {
      bytes plain = 1 [features.field_presence = IMPLICIT];
      bytes maybe = 2 [default = "abc"];
      repeated bytes list = 3;
      map<int32, bytes> named = 4;
      oneof pick { bytes picked = 5; }
      Blob child = 6;
      repeated Blob children = 7;
      google.protobuf.BytesValue wrapped = 8;
      google.protobuf.Any any = 9;
      extensions 100 to 101;
    }
    extend Blob { bytes extra = 100; repeated Blob extras = 101; }`,
});
const viewing = await project.generate({ bytes: "view" });
project.write(Object.fromEntries(viewing.files.map(({ path, text }) => [join("view", path), text])));
await project.generate();
const module = await project.import("gen/memory.pb.ts");
const { Blob } = module;
const [extra, extras] = ["memory.extra", "memory.extras"].map((name) =>
  Object.values(module).find((value) => value.typeName === name),
);
const { Blob: ViewBlob } = await project.import("view/memory.pb.ts");
const options = { registry: runtime.createRegistry(module) };

function* arraysIn(value, path = "") {
  if (value instanceof Uint8Array) yield [path, value];
  else if (typeof value === "object" && value !== null) {
    const entries = value instanceof Map ? value : Object.entries(value);
    for (const [key, inner] of entries) yield* arraysIn(inner, `${path}.${key}`);
  }
}

/** The paths of the arrays in `results` that do not own their memory, or share it with another or with `inputs`. */
function sharing(results, inputs = {}) {
  const seen = new Set(Array.from(arraysIn(inputs), ([, array]) => array.buffer));
  return [...arraysIn(results)]
    .filter(([, { buffer, byteOffset, length }]) => {
      const isShared = seen.size === seen.add(buffer).size;
      return isShared || byteOffset !== 0 || buffer.byteLength !== length;
    })
    .map(([path]) => path);
}

// Both sides of each length at which the runtime changes its way of copying.
const someBytes = fc
  .tuple(fc.constantFrom(0, 0, 1, 16, 40, 41, 64, 65, 300, 4095, 4096, 16384), fc.nat(255))
  .map(([length, fill]) => new Uint8Array(length).fill(fill));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const blob = (depth) =>
  fc.record({
    plain: someBytes,
    maybe: maybe(someBytes),
    list: fc.array(someBytes, { maxLength: 3 }),
    named: fc.array(fc.tuple(fc.nat(9), someBytes), { maxLength: 2 }).map((entries) => new Map(entries)),
    pick: maybe(someBytes.map((value) => ({ case: "picked", value }))),
    child: depth > 0 ? maybe(blob(depth - 1)) : fc.constant(undefined),
    children: depth > 0 ? fc.array(blob(depth - 1), { maxLength: 2 }) : fc.constant([]),
    wrapped: maybe(someBytes.map((value) => ({ value }))),
    any: depth > 0 ? maybe(blob(0).map((inner) => wkt.anyPack(Blob, inner))) : fc.constant(undefined),
  });

/** An unknown field, a map entry without a value, and two occurrences of `child`, which merge. */
const ODDITIES = bytes("f80101 22020863 3200 32030a0107");

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Each public function that returns bytes or a message with bytes. */
function callsOn({ message, encoded, framed, extended }) {
  const changed = (change) => {
    const copy = runtime.clone(Blob, extended);
    change(copy);
    return copy;
  };
  const error = () => new runtime.RpcError("INTERNAL", "", undefined, { details: [wkt.anyPack(Blob, message)] });
  const metadata = new runtime.Metadata({ "a-bin": [encoded, new Uint8Array(0)] });
  return {
    encode: () => [Blob.encode(message), Blob.encode(Blob.decode(new Uint8Array(0)))],
    decode: () => [Blob.decode(encoded), Blob.decode(Buffer.concat([encoded, ODDITIES]), options)],
    clone: () => runtime.clone(Blob, extended),
    encodeDelimited: () => runtime.encodeDelimited(Blob, message),
    decodeDelimited: () => runtime.decodeDelimited(Blob, framed),
    decodeDelimitedAll: () => runtime.decodeDelimitedAll(Blob, Buffer.concat([framed, bytes("00"), framed])),
    decodeDelimitedStream: () =>
      collect(runtime.decodeDelimitedStream(Blob, [framed.subarray(0, 2), framed.subarray(2), framed])),
    fromJson: () => runtime.fromJson(Blob, runtime.toJson(Blob, extended, options), options),
    fromJsonString: () => runtime.fromJsonString(Blob, runtime.toJsonString(Blob, extended, options), options),
    fromText: () => runtime.fromText(Blob, runtime.toText(Blob, extended, options), options),
    getExtension: () => [runtime.getExtension(extended, extra), runtime.getExtension(extended, extras)],
    setExtension: () => changed((copy) => runtime.setExtension(copy, extra, message.plain)),
    clearExtension: () => changed((copy) => runtime.clearExtension(copy, extra)),
    applyFieldMask: () =>
      [["*"], ["plain", "child.list", "named"]].map((paths) =>
        runtime.applyFieldMask(Blob, extended, message, { paths }),
      ),
    anyPack: () => wkt.anyPack(Blob, message),
    anyUnpack: () => wkt.anyUnpack({ typeUrl: Blob.typeUrl, value: encoded }, Blob),
    errorDetails: () => runtime.errorDetails(error(), Blob),
    RpcError: () => error().details,
    Metadata: () => [metadata.get("a-bin"), metadata.getAll("a-bin"), [...metadata]],
    sample: () => sample(Blob),
  };
}

/** The other exports return text, numbers, booleans, descriptors, or messages that have no bytes. */
const WITHOUT_BYTES = `DecodeError EncodeError combineHandlers contextKey createClient createHandler createRegistry
  debugString enumFromNumber enumToNumber equals exhaustive fieldMask fieldsOf hasExtension toJson toJsonString toText
  anyIs structFromJson structToJson valueFromJson valueToJson durationFromMs durationMs timestampDate timestampFromDate
  timestampFromMs timestampMs timestampNow`.split(/\s+/);

function inputsFor(message) {
  const extended = { ...message };
  runtime.setExtension(extended, extra, message.plain);
  runtime.setExtension(extended, extras, [message]);
  // In Node's pool of small Buffers, as what arrives from a socket is.
  const [encoded, framed] = [Blob.encode(message), runtime.encodeDelimited(Blob, message)].map((b) => Buffer.from(b));
  return { message, encoded, framed, extended };
}

t.test("no result shares memory with an input or with another result", async (t) => {
  const problems = new Set();
  let arrays = 0;
  for (const message of fc.sample(blob(1), { seed: 1, numRuns: 25 })) {
    const inputs = inputsFor(message);
    const results = {};
    for (const [name, call] of Object.entries(callsOn(inputs))) results[name] = [await call(), await call()];
    for (const path of sharing(results, inputs)) problems.add(path);
    arrays += [...arraysIn(results)].length;
  }
  t.strictSame([...problems].slice(0, 20), []);
  t.ok(arrays > 10_000, `${arrays} arrays were examined`);
});

t.test("the walk covers every public function, and notices sharing", async (t) => {
  const covered = [...Object.keys(callsOn(inputsFor(Blob.decode(new Uint8Array(0))))), ...WITHOUT_BYTES];
  const functions = Object.entries({ ...runtime, ...wkt }).filter(([, value]) => typeof value === "function");
  t.strictSame(
    functions.map(([name]) => name).filter((name) => !covered.includes(name)),
    [],
  );
  const [empty, whole] = [new Uint8Array(0), new Uint8Array(4)];
  const shared = { a: empty, b: [empty], c: new Uint8Array(4).subarray(0, 2), d: new Map([[1, whole]]) };
  t.strictSame(sharing(shared, [whole]), [".b.0", ".c", ".d.1"]);
});

t.test('with bytes: "view", a field is a view of the input or owns its memory', async (t) => {
  const input = bytes("0a0101 1a0102 22020863");
  const { plain, list, named } = ViewBlob.decode(input);
  t.strictSame([plain.buffer === input.buffer, list[0].buffer === input.buffer], [true, true]);
  t.strictSame(sharing(named), [], "the value that an entry lacks");
  t.strictSame(sharing(ViewBlob.decode(Buffer.concat([input, ODDITIES]))), [], "merged messages");
  const chunks = [bytes("06 0a01"), bytes("01 1a0102")];
  t.strictSame(sharing(await collect(runtime.decodeDelimitedStream(ViewBlob, chunks))), [], "a message in two chunks");
});

t.test("code generated by 0.1.0 gets its own empty arrays too", async (t) => {
  const path = "shop/v1/scalars.pb.ts";
  project.write({ "old.pb.ts": readTree(join(root, "test/release/0.1.0/gen"))[path] });
  const { Scalars } = await project.import("old.pb.ts");
  const messages = [0, 0].map(() => Scalars.decode(new Uint8Array(0)));
  t.ok([...arraysIn(messages)].length >= 2);
  t.strictSame(sharing([messages, messages.map(Scalars.encode)]), []);
});

t.test("a result can be transferred, and that harms no other", async (t) => {
  const decode = () => Blob.decode(bytes("1a0101"));
  const [moved, kept] = [decode(), decode()];
  structuredClone(moved, { transfer: [moved.plain.buffer, moved.list[0].buffer] });
  t.equal(moved.list[0].length, 0);
  t.strictSame([hex(Blob.encode(kept)), kept.plain.slice()], ["1a0101", new Uint8Array(0)]);
});

t.test("encodeInto is right when the message holds views of the target", async (t) => {
  for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
    for (const length of [10, 20_000]) {
      const memory = new Uint8Array(new Memory(3 * length));
      memory.set(memory.map((_, index) => index % 251));
      const [first, second] = [memory.subarray(0, length), memory.subarray(length, 2 * length)];
      const message = { ...Blob.decode(new Uint8Array(0)), plain: second, list: [first] };
      const expected = hex(Blob.encode(message));
      t.ok(hex(memory.subarray(0, Blob.encodeInto(message, memory))) === expected, `${length} in a ${Memory.name}`);
    }
  }
});
