// Draws the fields of one message, within the rules of its file's syntax.
import { JSON_NAMES, MEMBER_NAMES, Scope } from "./names.ts";

const LONGS = ["int64", "uint64", "sint64", "fixed64", "sfixed64"];
export const KEYS = ["string", "int32", "uint32", "sint32", "fixed32", "sfixed32", "bool", ...LONGS];
export const SCALARS = [...KEYS, "double", "float", "string", "string", "bytes", "bytes"];
const WRAPPERS = ["Double", "Float", "Int32", "UInt32", "Int64", "UInt64", "Bool", "String", "Bytes"].map(
  (name) => `${name}Value`,
);
const WELL_KNOWN = ["Timestamp", "Duration", "Any", "Struct", "Value", "ListValue", "FieldMask", "Empty"];
export const WELL_KNOWN_TYPES = [...WELL_KNOWN, ...WRAPPERS];
const DEFAULTS = { string: '"a\\"\\n"', bytes: '"\\0\\377"', bool: "true", double: "-inf", float: "nan" };

/** Both sides of each width of a tag. */
const NUMBERS = [15, 16, 2047, 2048, 262143, 262144, 2 ** 25 - 1, 2 ** 25, 2 ** 28 - 1, 2 ** 28, 2 ** 29 - 1];
const FIRST_EXTENSION = 1000;

/** No schema uses these. */
export const UNKNOWN_NUMBERS = [14, 99, 5000, 2 ** 29 - 2];

export const WELL_KNOWN_IMPORTS = ["any", "duration", "empty", "field_mask", "struct", "timestamp", "wrappers"].map(
  (name) => `google/protobuf/${name}.proto`,
);

export class Body {
  numbers = new Set(UNKNOWN_NUMBERS);

  constructor(file, message) {
    this.file = file;
    this.draw = file.draw;
    this.message = message;
    this.jsonNames = new Scope(file.draw);
  }

  members() {
    const { draw, message } = this;
    const groups = message.nested.filter(({ isGroup }) => isGroup);
    const fields = [...groups, ...draw.times(0, 9, () => undefined)];
    const lines = fields.flatMap((group) => {
      const kind = draw.pick(["singular", "singular", "singular", "list", "list", "oneof", ...(group ? [] : ["map"])]);
      return kind === "oneof" ? this.oneof(group) : this.field(kind, group ?? this.type(kind), group !== undefined);
    });
    if (message.extendable) lines.push(`extensions ${FIRST_EXTENSION} to ${FIRST_EXTENSION + 999};`);
    const quote = this.file.isEdition ? "" : '"';
    if (draw.chance(0.2)) lines.push(`reserved ${quote}${message.scope.name(MEMBER_NAMES)}${quote};`);
    return lines;
  }

  /** For the top of a file. */
  extensions() {
    const extendees = this.file.syntax === "proto3" ? [] : this.file.schemas.messages.filter((m) => m.extendable);
    return extendees.flatMap((extendee) => {
      const label = this.draw.pick([this.file.isEdition ? "" : "optional ", "repeated "]);
      const name = this.message.scope.name(MEMBER_NAMES);
      const number = FIRST_EXTENSION + extendee.extensions++;
      return block(`extend ${extendee.fullName}`, [`${label}${this.type("extension").fullName} ${name} = ${number};`]);
    });
  }

  /** One case is a scalar, so that the oneof can be required and still be built. */
  oneof(group) {
    const { draw, message } = this;
    const name = draw.chance(0.3) ? message.scope.lookalike() : message.scope.name(MEMBER_NAMES);
    this.file.schemas.targets.push({ match: `${message.fullName}.${name}`, canBeRequired: true });
    const types = [{ fullName: draw.pick(SCALARS) }, ...draw.times(0, 3, () => this.type("case"))];
    const cases = types.flatMap((type) => this.field("case", type));
    return block(`oneof ${name}`, [...cases, ...(group ? this.field("case", group, true) : [])]);
  }

  /** A message has a `rank`. */
  type(kind) {
    const { draw, file } = this;
    const sort = draw.int(0, 19);
    if (sort < 9) return { fullName: draw.pick(SCALARS) };
    if (sort < 12) {
      const mustBeOpen = file.syntax === "proto3" || file.features.field_presence === "IMPLICIT";
      const usable = file.schemas.enums.filter((e) => !(e.closed && mustBeOpen) && (e.startsAtZero || kind !== "map"));
      const nullValue = {
        fullName: ".google.protobuf.NullValue",
        isEnum: true,
        values: ["NULL_VALUE"],
        zeroOnly: true,
      };
      return draw.pick([...usable, nullValue]);
    }
    if (sort < 16) return draw.pick(draw.chance(0.5) ? file.schemas.messages.slice(-4) : file.schemas.messages);
    return { fullName: `.google.protobuf.${draw.pick(sort < 19 ? WELL_KNOWN : WRAPPERS)}`, rank: 0 };
  }

  field(kind, type, isGroup = false) {
    const { draw, file, message } = this;
    const name = isGroup ? type.name.toLowerCase() : message.scope.name(MEMBER_NAMES);
    const canBeRequired = kind === "singular" && !type.zeroOnly && !(type.rank >= message.rank);
    file.schemas.targets.push({ match: `${message.fullName}.${name}`, isField: true, canBeRequired });
    const presence = kind === "singular" ? this.presence(type, canBeRequired) : undefined;
    const options = this.options(kind, type, presence, isGroup);
    const tail = `= ${this.number()}${options.length > 0 ? ` [${options.join(", ")}]` : ""}`;
    if (kind === "map") return [`map<${draw.pick(KEYS)}, ${type.fullName}> ${name} ${tail};`];
    const labels = file.isEdition ? {} : { EXPLICIT: "optional ", LEGACY_REQUIRED: "required " };
    const label = kind === "list" ? "repeated " : (labels[presence] ?? "");
    if (isGroup && !file.isEdition) return file.message(`${label}group ${type.name} ${tail}`, type);
    return [`${label}${type.fullName} ${name} ${tail};`];
  }

  presence(type, canBeRequired) {
    const { draw, file } = this;
    if (file.syntax === "proto3") return draw.chance(0.3) ? "EXPLICIT" : "IMPLICIT";
    if (canBeRequired && draw.chance(0.2)) return "LEGACY_REQUIRED";
    const canBeImplicit = file.isEdition && type.rank === undefined && !type.closed;
    return canBeImplicit && draw.chance(0.4) ? "IMPLICIT" : "EXPLICIT";
  }

  options(kind, type, presence, isGroup) {
    const { draw, file } = this;
    const { fullName } = type;
    const isMessage = type.rank !== undefined;
    const options = [];
    const maybe = (applies, probability, make) => applies && draw.chance(probability) && options.push(make());
    const feature = (applies, name, values) =>
      maybe(applies && file.isEdition, 0.4, () => `features.${name} = ${draw.pick(values)}`);
    const isPackable = kind === "list" && !isMessage && fullName !== "string" && fullName !== "bytes";
    const canHaveDefault = file.syntax !== "proto3" && !isMessage && presence !== undefined && presence !== "IMPLICIT";
    const inherited = isMessage ? "EXPLICIT" : file.features.field_presence;
    if (file.isEdition && presence && presence !== inherited) options.push(`features.field_presence = ${presence}`);
    if (file.isEdition && isGroup) options.push("features.message_encoding = DELIMITED");
    feature(isMessage && !isGroup && kind !== "map", "message_encoding", ["DELIMITED", "LENGTH_PREFIXED"]);
    feature(isPackable, "repeated_field_encoding", ["EXPANDED", "PACKED"]);
    feature(fullName === "string", "utf8_validation", ["NONE", "VERIFY"]);
    maybe(isPackable && !file.isEdition, 0.5, () => `packed = ${file.syntax === "proto2"}`);
    maybe(canHaveDefault, 0.2, () => `default = ${type.isEnum ? draw.pick(type.values) : (DEFAULTS[fullName] ?? 7)}`);
    maybe(LONGS.includes(fullName) && kind !== "map", 0.15, () => `jstype = ${draw.pick(["JS_STRING", "JS_NUMBER"])}`);
    maybe(true, 0.1, () => `json_name = ${JSON.stringify(this.jsonNames.name(JSON_NAMES))}`);
    maybe(true, 0.05, () => `${draw.pick(["deprecated", "debug_redact"])} = true`);
    return options;
  }

  number() {
    let number = this.draw.chance(0.25) ? this.draw.pick(NUMBERS) : this.draw.int(1, 20);
    while (this.numbers.has(number)) number = (number % 900) + 1;
    this.numbers.add(number);
    return number;
  }
}

export function block(head, lines) {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}
