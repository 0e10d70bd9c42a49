// Proto names for TypeScript names.
import { createHash } from "node:crypto";

const SIGNS: Record<string, string> = {
  "+": "plus",
  "-": "minus",
  "*": "star",
  "/": "slash",
  "<": "lt",
  ">": "gt",
  "=": "eq",
  "!": "not",
  "#": "hash",
  "%": "percent",
};
/** A sign that becomes a word. Between letters or digits, `-` and `/` just separate words, as in `read-only`. */
const SIGN = /[+*<>=!#%]|(?<![A-Za-z\d])[-/]|[-/](?![A-Za-z\d])/g;

/** `firstName`, `first-name` and `FIRST_NAME` all give `first_name`. Other characters give their code, as in `u65e5`. */
export function snakeCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4")
    .replace(/[^\p{ASCII}]/gu, (character) => `_u${character.codePointAt(0)?.toString(16)}_`)
    .replace(/[^A-Za-z\d]+/g, "_")
    .replace(/^_|_$/g, "")
    .toLowerCase();
}

/** Leading underscores stay, since `_id` often stands beside `id`. */
export function fieldName(key: string): string {
  return (/^_*/.exec(key)?.[0] ?? "") + snakeCase(key).replace(/^(?=\d|$)/, "field_");
}

/** `homeAddress` gives `HomeAddress`. */
export function nestedTypeName(key: string): string {
  return fieldName(key).replace(/(?:^_*|_)(.?)/g, (_, first: string) => first.toUpperCase());
}

/** A name that is legal in a `.proto` stays as it is. */
export function typeName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : nestedTypeName(name);
}

/** The values of an enum share one scope with their neighbours, so they carry its name. */
export function valueName(enumName: string, words: string): string {
  return `${snakeCase(enumName.slice(enumName.lastIndexOf(".") + 1))}_${words}`.toUpperCase();
}

/**
 * Words for each literal. Literals that would get the same words, such as `"m"` and `"M"`, all get a hash of their text:
 * if one kept the plain name, another could later take over that name and number unnoticed.
 */
export function literalWords(literals: readonly string[]): string[] {
  const plain = literals.map((literal) => snakeCase(literal.replace(SIGN, (sign) => ` ${SIGNS[sign]} `)) || "empty");
  // protoc compares them in camel case, where an underscore before a digit is lost.
  const readings = plain.map((words) => words.replace(/_(?=\d)/g, ""));
  return plain.map((words, index) => {
    const reading = readings[index] as string;
    if (readings.indexOf(reading) === readings.lastIndexOf(reading)) return words.replace(/^unspecified$/, "$&_value");
    return `${words}_x${createHash("sha256")
      .update(literals[index] as string)
      .digest("hex")
      .slice(0, 6)}`;
  });
}
