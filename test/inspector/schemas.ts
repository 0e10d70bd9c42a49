// A schema with every kind of field, and a message that sets them all.

export const ALL = `syntax = "proto3";
package all.v1;
import "google/protobuf/any.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/struct.proto";
import "google/protobuf/timestamp.proto";
import "google/protobuf/wrappers.proto";
enum Colour { COLOUR_UNSPECIFIED = 0; COLOUR_RED = 1; COLOUR_DARK = -2; }
message Small { int32 id = 1; string name = 2; }
message All {
  message Inner { repeated Inner more = 1; sint32 n = 2; }
  double f_double = 1; float f_float = 2; int32 f_int32 = 3; int64 f_int64 = 4; uint32 f_uint32 = 5;
  uint64 f_uint64 = 6; sint32 f_sint32 = 7; sint64 f_sint64 = 8; fixed32 f_fixed32 = 9; fixed64 f_fixed64 = 10;
  sfixed32 f_sfixed32 = 11; sfixed64 f_sfixed64 = 12; bool f_bool = 13; string f_string = 14; bytes f_bytes = 15;
  Colour colour = 16; Inner inner = 17; optional int32 maybe = 18;
  repeated float floats = 19; repeated double doubles = 20; repeated sint64 longs = 21 [packed = false];
  repeated Colour colours = 22; repeated string strings = 23;
  map<int32, string> by_number = 24; map<string, Inner> by_name = 25; map<bool, Colour> by_flag = 26;
  oneof choice { string text = 27; Small small = 28; }
  google.protobuf.Timestamp at = 29; google.protobuf.Duration took = 30; google.protobuf.FieldMask mask = 31;
  google.protobuf.Struct extra = 32; google.protobuf.Int64Value wrapped = 33; repeated google.protobuf.Any any = 34;
  int64 big = 35 [jstype = JS_STRING]; string renamed = 36 [json_name = "other"];
  string constructor = 37; int32 __proto__ = 38 [json_name = "proto"];
}`;

export const ALL_TEXT = String.raw`
f_double: -1.5e300 f_float: 0.1 f_int32: -2147483648 f_int64: -9223372036854775808 f_uint32: 4294967295
f_uint64: 18446744073709551615 f_sint32: -1 f_sint64: 9007199254740993 f_fixed32: 4294967295 f_fixed64: 1
f_sfixed32: -1 f_sfixed64: -2 f_bool: true f_string: "\357\273\277é😀\n\033\177\302\233\"" f_bytes: "\000\377\376"
colour: COLOUR_DARK inner { more { n: -3 } more {} } maybe: 0
floats: [1e-45, 3.4028235e38, 16777216, 0.3, -0.0, inf, nan] doubles: [5e-324, 1e21, 0.1, -0.0, -inf] longs: [-1, 1]
colours: [COLOUR_RED, 7] strings: ["", "a"]
by_number { key: 9 value: "nine" } by_number { key: 2 value: "" } by_number { key: -1 value: "minus" }
by_name { key: "__proto__" value { n: 1 } } by_flag { key: false value: COLOUR_RED }
small {} at { seconds: 1700000000 nanos: 5000 } took { seconds: -1 nanos: -500000000 } mask { paths: ["a_b", "c.d"] }
extra { fields { key: "k" value { list_value { values { null_value: NULL_VALUE } values { number_value: 1.5 } } } } }
wrapped {} any { [type.googleapis.com/all.v1.Small] { id: 1 } }
any { [type.googleapis.com/google.protobuf.Duration] { seconds: 2 } } big: 5 renamed: "r" constructor: "c" __proto__: 1
`;

export const OLD = `syntax = "proto2";
package old;
enum Level { LOW = 1; HIGH = 2; }
message Part { required int32 a = 1; required int32 b = 2; }
message Record {
  required string id = 1;
  optional Level level = 2 [default = HIGH];
  optional group Box = 3 { repeated int32 sizes = 4; }
  optional Part part = 5;
  extensions 100 to 199;
}
extend Record { optional string note = 100; repeated Part parts = 101; optional Part spare = 102; }`;

// No repeated extension: the JSON of Python 4.21 leaves the brackets off its key, against the specification.
export const OLD_TEXT = 'id: "" level: LOW Box { sizes: [1, 2] } [old.note]: "n" [old.spare] { a: 0 b: 1 }';

export const FILES = { "proto/all.proto": ALL, "proto/old.proto": OLD };
