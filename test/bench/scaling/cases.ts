// Inputs that have made other codecs quadratic. Each case takes a size, and returns the work to be measured.
import assert from "node:assert/strict";
import * as runtime from "strictproto/runtime";
import { bytes, load } from "../../support/project.ts";

const schema = await load(
  `edition = "2023";
  import "google/protobuf/duration.proto";
  import "google/protobuf/field_mask.proto";
  import "google/protobuf/struct.proto";
  import "google/protobuf/timestamp.proto";
  message Node {
    Node child = 1;
    Node group = 2 [features.message_encoding = DELIMITED];
    repeated int32 numbers = 3;
    map<string, int32> by_name = 4;
    map<int64, Node> by_id = 5;
    map<string, int32> sorted = 6;
    map<string, int32> record = 7;
    oneof side { Node left = 8; Node right = 9; }
    string text = 10;
    bytes data = 11;
    int64 long = 12;
    double real = 13;
    google.protobuf.Value value = 16;
    google.protobuf.Duration duration = 17;
    google.protobuf.Timestamp time = 18;
    google.protobuf.FieldMask mask = 19;
    extensions 100;
  }
  extend Node { repeated int32 marks = 100; }`,
  {
    rules: [
      { match: "sorted", maps: "sorted" },
      { match: "record", maps: "record" },
    ],
  },
);
const { Node } = schema;
const options = { maxDepth: Infinity, registry: runtime.createRegistry(schema) };

const empty = Node.decode(new Uint8Array(0));
const repeat = (hex, count) => bytes(hex.repeat(count));
const mapOf = (count, entry) => new Map(Array.from({ length: count }, (_, index) => entry((index * 7919) % count)));
const names = (count) => mapOf(count, (index) => [`key${index}`, index]);

/** Each level holds a kilobyte, so that copying the levels below it would show. */
function nest(depth, wrap) {
  let node = empty;
  for (let level = 0; level < depth; level++) node = { ...empty, text: "x".repeat(1000), ...wrap(node) };
  return node;
}

/** Each operation takes the encoded message. */
const OPERATIONS = {
  decode: (input) => () => Node.decode(input, { maxDepth: Infinity }),
  "decode with a registry": (input) => () => Node.decode(input, options),
  encode: onValue((value) => Node.encode(value)),
  size: onValue((value) => Node.size(value)),
  encodeInto: onValue((value, target) => Node.encodeInto(value, target)),
  equals: onValue((value) => runtime.equals(Node, value, { ...value })),
  clone: onValue((value) => runtime.clone(Node, value)),
  toJsonString: onValue(toJson),
  fromJsonString: (input) => reading(runtime.fromJsonString, toJson(Node.decode(input, options))),
  toText: onValue((value) => runtime.toText(Node, value, { ...options, singleLine: true, printUnknownFields: true })),
  fromText: (input) =>
    reading(runtime.fromText, runtime.toText(Node, Node.decode(input, options), { ...options, singleLine: true })),
};
const ALL = Object.keys(OPERATIONS);
const BINARY = ["decode", "encode", "size", "encodeInto"];

const MESSAGES = [
  ["small unknown fields", 20_000, [...BINARY, "equals", "clone", "toText"], (n) => repeat("7801", n)],
  ["unknown groups", 20_000, ["decode"], (n) => repeat("7b 7801 7c", n)],
  [
    "an extension's elements",
    10_000,
    ["decode with a registry", "toJsonString", "fromJsonString"],
    (n) => repeat("a00601", n),
  ],
  ["packed runs", 20_000, ["decode"], (n) => repeat("1a020102", n)],
  ["a merged field with a list", 10_000, ["decode"], (n) => repeat("0a02 1801", n)],
  ["a merged field with unknown fields", 10_000, ["decode"], (n) => repeat("0a02 7801", n)],
  ["a merged field in a merged group", 10_000, ["decode"], (n) => repeat("13 0a02 1801 14", n)],
  ["a merged field of a oneof that changes", 5000, ["decode"], (n) => repeat("4202 1801 4202 1801 4a00", n)],
  ["a map of strings", 10_000, ALL, (n) => Node.encode({ ...empty, byName: names(n) })],
  [
    "a map of messages",
    2000,
    BINARY,
    (n) => Node.encode({ ...empty, byId: mapOf(n, (i) => [BigInt(i) << 32n, empty]) }),
  ],
  ["a sorted map", 10_000, ["decode", "encode"], (n) => Node.encode({ ...empty, sorted: names(n) })],
  ["a record", 10_000, ["decode", "encode"], (n) => Node.encode({ ...empty, record: Object.fromEntries(names(n)) })],
  ["nested messages", 100, ALL, (n) => Node.encode(nest(n, (child) => ({ child })))],
  ["nested groups", 100, BINARY, (n) => Node.encode(nest(n, (group) => ({ group })))],
  ["nested maps", 60, BINARY, (n) => Node.encode(nest(n, (node) => ({ byId: new Map([[1n, node]]) })))],
  [
    "nested unknown groups",
    100,
    ["decode", "toText"],
    (n) => bytes(`${"7b".concat("7801".repeat(50)).repeat(n)}${"7c".repeat(n)}`),
  ],
  ["nested groups that each merge", 100, ["decode"], (n) => bytes(`${"1314 13 1801".repeat(n)}${"14".repeat(n)}`)],
];

/** `…` repeats the character before it, and `‹›` what it holds. */
const TEXTS = [
  [
    runtime.fromJsonString,
    "valid",
    String.raw`{"text":"x…"} {"text":"‹\n›"} {"text":"‹\\›"} {"text":"‹\":›"} {"data":"‹AAAA›"}`,
  ],
  [runtime.fromJsonString, "valid", '{"real":1.3…} {"real":"0.0…1"} {"long":"1.0…"} {"long":9007199254740993.0…}'],
  [runtime.fromJsonString, "valid", '{"long":"0e9…"} {"mask":"a‹,aB›"} {"value":[0‹,{}›]} {"value":":‹\\u00e9›"}'],
  [
    runtime.fromJsonString,
    "invalid",
    '{"long":9…} {"long":"9…"} {"long":"10…1"} {"long":"1e9…"} {"real":"9…x"} {"text":"x…',
  ],
  [
    runtime.fromJsonString,
    "invalid",
    '{"duration":"9…s"} {"time":"2020-01-01T00:00:00.0…Z"} {"byId":{"9…":{}}} {"x…":1}',
  ],
  [runtime.fromText, "valid", String.raw`text:"x…" text:"‹\001›" text:‹"x"› real:1.3… numbers:[1‹,1›] long:0x0…1`],
  [runtime.fromText, "invalid", 'long:9… long:0xf… long:07… real:9…x text:"x…'],
];

export const CASES = [
  ...MESSAGES.flatMap(([what, size, operations, make]) =>
    operations.map((name) => ({ name: `${name}: ${what}`, size, prepare: (n) => OPERATIONS[name](make(n)) })),
  ),
  ...TEXTS.flatMap(([reader, validity, patterns]) =>
    patterns.split(" ").map((pattern) => ({
      name: `${reader.name}: ${pattern}`,
      // Strings cost more per byte from 128 KiB on, where the engine gives each its own pages.
      size: pattern.includes("…") ? 200_000 : pattern.includes("‹\\") ? 140_000 : 20_000,
      prepare(n) {
        const text = pattern.replace(/(.)…|‹(.*)›/, (_, one, several) => (one ?? several).repeat(n));
        const read = reading(reader, text);
        return validity === "valid" ? read : () => assert.throws(read, runtime.DecodeError);
      },
    })),
  ),
];

function onValue(operate) {
  return (input) => {
    const [value, target] = [Node.decode(input, options), new Uint8Array(input.length)];
    return () => operate(value, target);
  };
}

function toJson(value) {
  return runtime.toJsonString(Node, value, options);
}

function reading(read, text) {
  return () => read(Node, text, options);
}
