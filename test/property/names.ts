// Names that protoc accepts and that mean something to TypeScript, to objects, or to the generated code.
const words = (list) => list.trim().split(/\s+/);

export const TYPE_NAMES = words(`Order Line Item Outer Inner Outer_Inner Order_Line Object Map Array Date Error Promise
  Record Exclude Uint8Array Symbol Number BigInt Timestamp Value Any Unrecognized MessageType JsonValue r w m value box
  delete default class type undefined null any never number constructor toString exports require NaN _ _1`);

export const GROUP_NAMES = words("Group Result Data MyGroup Constructor Case Value");

export const MEMBER_NAMES =
  words(`id name user_id userName HTTPServer field_1 x_y_z a__b trailing_ _leading _1st __proto__
  constructor prototype to_string toString value_of has_own_property to_json length size then case value kind type
  default class delete new this function in await yield arguments eval undefined null true let static r w m Map Order
  Item Inner Object box unknown brand encode decode type_name inf nan`);

export const VALUE_NAMES = words(`UNSPECIFIED ONE TWO RED lower mixedCase A_1 _2 __proto__ constructor toString valueOf
  length name NaN inf nan true false null default undefined`);

export const JSON_NAMES = ["custom", "with space", 'it\'s "quoted"\n', "é😀", "7", "a.b", "$unknown", "isPrototypeOf"];

/** Hands out names that differ in more than case and underscores, which protoc asks of fields and enum values. */
export class Scope {
  taken = new Set();
  last = "id";

  constructor(draw) {
    this.draw = draw;
  }

  name(pool, prefix = "") {
    const wanted = prefix + this.draw.pick(pool);
    const key = (name) => name.slice(prefix.length).replaceAll("_", "").toLowerCase();
    let name = wanted;
    for (let suffix = 2; this.taken.has(key(name)); suffix++) name = `${wanted}${suffix}`;
    this.taken.add(key(name));
    this.last = name;
    return name;
  }

  /** A name that is the last one in lowerCamel, which protoc allows a oneof. */
  lookalike() {
    this.last += "_";
    return this.last;
  }
}
