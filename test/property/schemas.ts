// Draws `.proto` files. All types are declared first, so that fields can refer to any of them.
import { Body, block, WELL_KNOWN_IMPORTS } from "./fields.ts";
import { GROUP_NAMES, Scope, TYPE_NAMES, VALUE_NAMES } from "./names.ts";

const SYNTAXES = ["proto3", "proto2", "2023", "2024"];
const ENUM_NUMBERS = [1, 2, 3, 127, 128, 70000, -1, 2 ** 31 - 1, -(2 ** 31)];
const FILE_FEATURES = {
  field_presence: ["EXPLICIT", "IMPLICIT"],
  enum_type: ["OPEN", "CLOSED"],
  repeated_field_encoding: ["PACKED", "EXPANDED"],
  message_encoding: ["LENGTH_PREFIXED", "DELIMITED"],
  utf8_validation: ["VERIFY", "NONE"],
};

/** Each file may use the types of those before it. `targets` are the elements that a rule can aim at. */
export function drawSchemas(draw, count) {
  const schemas = { files: {}, messages: [], enums: [], targets: [] };
  const first = draw.int(0, SYNTAXES.length - 1);
  for (let index = 0; index < count; index++) {
    const file = new FileDraft(draw, schemas, SYNTAXES[(first + index) % SYNTAXES.length]);
    const text = file.print(
      index === 0 && draw.chance(0.3) ? "" : `p${index}${draw.pick(["", ".v1", ".default.class"])}`,
    );
    schemas.files[`${draw.pick(["", "sub/", "a b/c-d/"])}f${index}.proto`] = text;
  }
  return schemas;
}

class FileDraft {
  constructor(draw, schemas, syntax) {
    this.draw = draw;
    this.schemas = schemas;
    this.syntax = syntax;
    this.isEdition = !syntax.startsWith("proto");
    const features = this.isEdition ? Object.entries(FILE_FEATURES) : [];
    this.features = Object.fromEntries(features.map(([name, values]) => [name, values[Number(draw.chance(0.3))]]));
  }

  print(packageName) {
    const features = Object.entries(this.features);
    if (this.syntax === "2024") {
      features.push(["enforce_naming_style", "STYLE_LEGACY"], ["default_symbol_visibility", "EXPORT_ALL"]);
    }
    const root = this.declare(packageName && `.${packageName}`, 0);
    return [
      `${this.isEdition ? "edition" : "syntax"} = "${this.syntax}";`,
      packageName && `package ${packageName};`,
      ...[...WELL_KNOWN_IMPORTS, ...Object.keys(this.schemas.files)].map((path) => `import "${path}";`),
      ...features.map(([name, value]) => `option features.${name} = ${value};`),
      ...this.nestedLines(root),
      ...new Body(this, root).extensions(),
      "",
    ].join("\n");
  }

  /** Declares what a package or message holds. */
  declare(fullName, depth) {
    const { draw } = this;
    const scope = new Scope(draw);
    const [least, most] = depth === 0 ? [2, 3] : [0, depth < 3 && draw.chance(0.4) ? 2 : 0];
    const enums = draw.times(least, most, () => this.enum(fullName, scope));
    const nested = draw.times(least, most, () => {
      const isGroup = depth > 0 && this.syntax !== "proto3" && draw.chance(0.6);
      const name = scope.name(isGroup ? GROUP_NAMES : TYPE_NAMES);
      const extendable = this.syntax !== "proto3" && draw.chance(0.3);
      const message = { name, isGroup, extendable, extensions: 0, ...this.declare(`${fullName}.${name}`, depth + 1) };
      // A field may be required only if its type has a lower rank, so no cycle of required fields arises.
      message.rank = this.schemas.messages.push(message);
      this.schemas.targets.push({ match: message.fullName });
      return message;
    });
    return { fullName, scope, enums, nested };
  }

  enum(parent, scope) {
    const { draw } = this;
    const name = scope.name(TYPE_NAMES);
    const options = [];
    let closed = this.syntax === "proto2" || this.features.enum_type === "CLOSED";
    if (this.isEdition && draw.chance(0.3)) {
      closed = !closed;
      options.push(`option features.enum_type = ${closed ? "CLOSED" : "OPEN"};`);
    }
    const startsAtZero = !closed || draw.chance(0.7);
    const numbers = [...(startsAtZero ? [0] : []), ...draw.times(1, 4, () => draw.pick(ENUM_NUMBERS))];
    if (draw.chance(0.2)) numbers.push(draw.pick(numbers));
    if (new Set(numbers).size < numbers.length) options.push("option allow_alias = true;");
    const prefix = draw.chance(0.5) ? `${name.toUpperCase()}_` : "";
    // protoc strips the enum's name from its values, so in an enum `NaN`, `nan2` would clash with `_2`.
    const isValueName = VALUE_NAMES.some((value) => value.toLowerCase() === name.toLowerCase());
    const pool = VALUE_NAMES.filter((value) => !isValueName || value !== "_2");
    const values = numbers.map(() => scope.name(pool, prefix));
    const fullName = `${parent}.${name}`;
    this.schemas.enums.push({ fullName, isEnum: true, closed, startsAtZero, values });
    this.schemas.targets.push({ match: fullName });
    return block(`enum ${name}`, [...options, ...values.map((value, index) => `${value} = ${numbers[index]};`)]);
  }

  /** A proto2 group is declared by its field. */
  nestedLines({ enums, nested }) {
    const declared = nested.filter(({ isGroup }) => !isGroup || this.isEdition);
    return [...enums.flat(), ...declared.flatMap((message) => this.message(`message ${message.name}`, message))];
  }

  message(head, message) {
    return block(head, [...this.nestedLines(message), ...new Body(this, message).members()]);
  }
}
