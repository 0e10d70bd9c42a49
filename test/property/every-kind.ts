// One message for each type, with that type in every shape of field: a short run of random schemas would miss some.
import { block, KEYS, SCALARS, WELL_KNOWN_IMPORTS, WELL_KNOWN_TYPES } from "./fields.ts";

/** In the form of `drawSchemas`. */
export function everyKind() {
  const targets = [];
  const types = [
    ...new Set(SCALARS),
    "Open",
    "Closed",
    "Leaf",
    ...WELL_KNOWN_TYPES.map((name) => `google.protobuf.${name}`),
  ];
  const messages = types.flatMap((type, index) => {
    const name = `Of_${type.split(".").at(-1)}`;
    const isMessage = type === "Leaf" || type.includes(".");
    const isPackable = !isMessage && type !== "string" && type !== "bytes";
    const otherEncoding = isMessage ? " [features.message_encoding = DELIMITED]" : "";
    const otherPresence = isMessage || type === "Closed" ? "" : " [features.field_presence = IMPLICIT]";
    for (const field of ["plain", "other", "list", "expanded", "by_key", "picked"]) {
      targets.push({ match: `.${name}.${field}`, isField: true, canBeRequired: field !== "picked" });
    }
    return block(`message ${name}`, [
      `${type} plain = 1;`,
      `${type} other = 2${otherEncoding}${otherPresence};`,
      `repeated ${type} list = 3;`,
      `repeated ${type} expanded = 16${isPackable ? " [features.repeated_field_encoding = EXPANDED]" : otherEncoding};`,
      `map<${KEYS[index % KEYS.length]}, ${type}> by_key = 4;`,
      `oneof choice { ${type} picked = 5; ${name} nested = 6; }`,
    ]);
  });
  const lines = [
    'edition = "2023";',
    ...WELL_KNOWN_IMPORTS.map((path) => `import "${path}";`),
    "enum Open { OPEN_ZERO = 0; OPEN_ONE = 1; OPEN_LEAST = -2147483648; }",
    "enum Closed { option features.enum_type = CLOSED; CLOSED_ZERO = 0; CLOSED_LARGE = 300; CLOSED_BELOW = -1; }",
    "message Leaf { string text = 1; }",
    ...messages,
  ];
  return { files: { "kinds.proto": lines.join("\n") }, targets };
}
