// Custom options are read from their bytes by the model's own types, so each way of encoding a field is tried here.
import t from "tap";
import { Project } from "../../support/project.ts";

const project = new Project({
  "proto/types.proto": `syntax = "proto3";
    enum Level { option allow_alias = true; NONE = 0; HIGH = 1; TOP = 1; }
    message Plain { int32 count = 1; Level level = 2; optional bool flag = 3; repeated sint64 steps = 4;
      map<int32, Plain> by_id = 5; bytes data = 6; repeated Level levels = 7; double ratio = 8; }`,
  "proto/use.proto": String.raw`syntax = "proto2";
    import "google/protobuf/descriptor.proto"; import "types.proto";
    message Old { optional group Part = 1 { optional fixed32 last = 2; } extensions 100; }
    extend Old { optional int32 more = 100; }
    extend google.protobuf.MessageOptions { optional Plain plain = 5000; optional Old old = 5001; repeated string words = 5002; optional int32 zero = 5003; }
    message Use {
      option deprecated = true;
      option (plain) = { count: 0 level: TOP flag: false steps: [-1, 2] by_id { key: 0 value {} } data: "\377" levels: [NONE, 7] ratio: 0.5 };
      option (old) = { Part { last: 4294967295 } [more]: 3 };
      option (words) = "a";
      option (words) = "";
      option (zero) = 0;
    }`,
});
let options: unknown;
const message = (element) => {
  if (element.name === "Use") options = element.options;
};
await project.generate({ customize: [{ name: "spy", message }] });

t.strictSame(options, {
  deprecated: true,
  plain: {
    level: "HIGH",
    flag: false,
    steps: [-1n, 2n],
    byId: { 0: {} },
    data: Uint8Array.of(255),
    levels: ["NONE", 7],
    ratio: 0.5,
  },
  old: { part: { last: 4294967295 }, more: 3 },
  words: ["a", ""],
  zero: 0,
});
