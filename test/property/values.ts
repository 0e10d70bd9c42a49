// Draws messages as @bufbuild/protobuf holds them, within what the settings allow. No code of ours takes part.
import { toBinary } from "@bufbuild/protobuf";
import { reflect } from "@bufbuild/protobuf/reflect";
import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import { FeatureSet_FieldPresence as Presence } from "@bufbuild/protobuf/wkt";
import { asWritten, compareKeys } from "./expected.ts";
import { UNKNOWN_NUMBERS } from "./fields.ts";
import { rawFieldsOf } from "./peer.ts";
import { drawBytes, drawLength, drawScalar, drawString } from "./scalars.ts";

const NANOS = [0, 1, 999, 1000, 1_000_000, 120_000_000, 999_999_999];
const INSTANTS = [0n, -1n, 1_700_000_000n, -62_135_596_800n, 253_402_300_799n, 951_782_400n];
const SPANS = [0n, 1n, 86_400n, 315_576_000_000n];

/** `unknown` adds unknown fields, `strayEnums` among them, and `long` values of many kilobytes. */
export function drawMessage(draw, build, { model, desc }, options = {}) {
  return new Values(draw, build, options).message(model, desc);
}

export function drawHolder(draw, build, extension) {
  return new Values(draw, build, {}).holder(extension);
}

/** Extensions ride in the unknown fields, so only a message that keeps those can have any. */
export function extensionsOf(build, model) {
  return model.unknownFields === "keep" ? build.extensions.filter(({ model: { extendee } }) => extendee === model) : [];
}

export function drawUnknownField(draw, depth = 0) {
  const no = draw.pick(UNKNOWN_NUMBERS);
  const { Varint, Bit32, Bit64, LengthDelimited, StartGroup, EndGroup } = WireType;
  const wireType = draw.pick([Varint, Bit32, Bit64, LengthDelimited, ...(depth < 2 ? [StartGroup] : [])]);
  const writer = new BinaryWriter();
  if (wireType === StartGroup) {
    for (const inner of draw.times(0, 2, () => drawUnknownField(draw, depth + 1))) {
      writer.tag(inner.no, inner.wireType).raw(inner.data);
    }
    writer.tag(no, EndGroup);
  } else if (wireType === LengthDelimited) {
    writer.bytes(drawBytes(draw, draw.chance(0.1)));
  } else {
    const scalar = { [Varint]: "uint64", [Bit32]: "fixed32", [Bit64]: "fixed64" }[wireType];
    writer[scalar](drawScalar(draw, scalar, {}));
  }
  return { no, wireType, data: writer.finish() };
}

class Values {
  /** Once this many values are drawn, only required fields are filled. */
  budget = 60;

  constructor(draw, build, { unknown = false, strayEnums = true, long = false }) {
    Object.assign(this, { draw, build, unknown, strayEnums, long });
  }

  with(changes, make) {
    const { unknown, long } = this;
    Object.assign(this, changes);
    const made = make();
    Object.assign(this, { unknown, long });
    return made;
  }

  message(model, desc, convert) {
    const message = reflect(desc);
    const special = model.file.package === "google.protobuf" && this[model.protoName];
    if (special) {
      const values = Object.entries(special.call(this, convert));
      for (const [name, value] of values) message.message[name] = value;
      return message;
    }
    for (const member of model.members) {
      // The peer knows nothing of `required: false`.
      const isRequired = member.required || message.findNumber(member.number)?.presence === Presence.LEGACY_REQUIRED;
      if (!isRequired && !(this.budget > 0 && this.draw.chance(0.7))) continue;
      const cases = member.fields?.filter(({ type }) => this.budget > 0 || type.kind !== "message");
      this.fill(message, cases ? this.draw.pick(cases) : member);
    }
    const extensions = extensionsOf(this.build, model).filter(() => this.budget > 0 && this.draw.chance(0.5));
    const hasUnknown = this.unknown && model.unknownFields !== "reject" && this.draw.chance(0.4);
    message.setUnknown([
      ...extensions.flatMap((extension) => rawFieldsOf(this.holder(extension))),
      ...(hasUnknown ? this.draw.times(1, 3, () => this.strayEnum(model) ?? drawUnknownField(this.draw)) : []),
    ]);
    return message;
  }

  /** An extension's value, in a message of its own. */
  holder({ model, holder }) {
    const message = reflect(holder);
    // The peer takes quadratic time to read a long list in an extension from text.
    this.with({ long: false }, () => this.fill(message, model));
    return asWritten({ file: model.file, fields: [model] }, message);
  }

  fill(message, field) {
    const { draw } = this;
    const desc = message.findNumber(field.number);
    const elements = () => draw.times(0, 3, () => this.element(field, desc));
    if (field.cardinality === "singular") {
      message.set(desc, this.element(field, desc));
    } else if (field.cardinality === "map") {
      const entries = elements().map((value) => [this.scalar(field.mapKey, field), value]);
      for (const [key, value] of entries) message.get(desc).set(key, value);
    } else {
      const list = message.get(desc);
      const isLong = field.type.kind !== "message" && draw.chance(0.25);
      for (const value of isLong ? this.longList(field, desc) : elements()) list.add(value);
    }
  }

  /** A pattern that repeats, and one odd value out, which ends a fast path in the middle of its run. */
  longList(field, desc) {
    const { draw } = this;
    const length = drawLength(draw, this.long ? 16384 : 32);
    const pattern = this.with({ long: false }, () => draw.times(1, 7, () => this.element(field, desc)));
    const isSmall = field.type.scalar?.endsWith("32") && draw.chance(0.5);
    const list = Array.from({ length }, (_, index) => (isSmall ? index % 251 : pattern[index % pattern.length]));
    list[draw.int(0, length)] = this.element(field, desc);
    return list;
  }

  element(field, desc) {
    const { type, convert } = field;
    this.budget--;
    if (type.kind === "scalar") return this.scalar(type.scalar, field);
    if (type.kind === "enum") return this.enum(field);
    if (!/^google\.protobuf\.(?!List)\w+Value$/.test(type.message.fullName)) {
      return this.message(type.message, desc.message, convert);
    }
    const [inner] = type.message.fields;
    const wrapper = reflect(desc.message);
    wrapper.set(desc.message.fields[0], this.scalar(inner.type.scalar, convert === "unwrap" ? field : inner));
    return wrapper;
  }

  scalar(scalar, { int64 }) {
    return drawScalar(this.draw, scalar, { int64, long: this.long && this.draw.chance(0.3) });
  }

  enum({ type, required, hasPresence, rejectsUnrecognized }) {
    const { open, values, fullName } = type.enum;
    // JSON has only `null` for a NullValue.
    if (open && !rejectsUnrecognized && fullName !== "google.protobuf.NullValue" && this.draw.chance(0.2)) {
      return this.scalar("int32", {}) || 5;
    }
    return this.draw.pick(values.filter(({ number }) => number !== 0 || hasPresence || !required)).number;
  }

  /** A number that a closed enum has no name for is an unknown field. */
  strayEnum({ fields }) {
    const isClosed = ({ type, rejectsUnrecognized }) => type.enum?.open === false && !rejectsUnrecognized;
    const candidates = fields.filter(isClosed);
    if (!this.strayEnums || candidates.length === 0 || !this.draw.chance(0.5)) return undefined;
    const { number: no, cardinality } = this.draw.pick(candidates);
    if (cardinality === "map") return { no, wireType: WireType.LengthDelimited, data: Uint8Array.of(2, 16, 42) };
    return { no, wireType: WireType.Varint, data: Uint8Array.of(42) };
  }

  // The well-known types whose JSON forms hold only some of their values.

  Timestamp(convert) {
    const nanos = this.draw.pick(NANOS);
    return { seconds: this.draw.pick(INSTANTS), nanos: convert === "date" ? nanos - (nanos % 1e6) : nanos };
  }

  Duration() {
    const sign = this.draw.pick([1, -1]);
    return { seconds: this.draw.pick(SPANS) * BigInt(sign), nanos: (this.draw.pick(NANOS) * sign) | 0 };
  }

  FieldMask() {
    return { paths: this.draw.times(0, 3, () => this.draw.pick(["a", "user_id", "a.b_c.d", "x1"])) };
  }

  Empty() {
    return {};
  }

  Any() {
    if (this.budget <= 0 || !this.draw.chance(0.8)) return {};
    const { model, desc } = this.draw.pick(this.build.subjects);
    const packed = this.with({ unknown: false }, () => asWritten(model, this.message(model, desc)));
    return { typeUrl: `type.googleapis.com/${desc.typeName}`, value: toBinary(desc, packed.message) };
  }

  /** In key order and with no key that an object would move to the front, so that every `maps` setting agrees. */
  Struct() {
    const keys = this.draw.times(0, this.budget > 0 ? 3 : 0, () => drawString(this.draw).replace(/^\d/, "n"));
    return { fields: Object.fromEntries(keys.sort(compareKeys).map((key) => [key, this.nested("Value")])) };
  }

  ListValue() {
    return { values: this.draw.times(0, this.budget > 0 ? 3 : 0, () => this.nested("Value")) };
  }

  Value() {
    const [kind, make] = this.draw.pick([
      ["nullValue", () => 0],
      ["boolValue", () => this.draw.chance(0.5)],
      ["stringValue", () => this.scalar("string", {})],
      ["numberValue", () => [this.scalar("double", {}), 1].find(Number.isFinite)],
      ["structValue", () => this.nested("Struct")],
      ["listValue", () => this.nested("ListValue")],
    ]);
    return { kind: { case: kind, value: make() } };
  }

  nested(name) {
    this.budget--;
    return { $typeName: `google.protobuf.${name}`, ...this[name]() };
  }
}
