// Proto names for TypeScript names.

/** `firstName`, `first-name` and `FIRST_NAME` all give `first_name`. Other characters give their code, as in `u65e5`. */
export function snakeCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4")
    .replace(/[^\p{ASCII}]/gu, (character) => `_u${character.codePointAt(0)?.toString(16)}_`)
    .replace(/[^A-Za-z\d]+/g, "_")
    .replace(/^_|_$/g, "")
    .toLowerCase();
}

export function fieldName(key: string): string {
  return snakeCase(key).replace(/^(?=\d|$)/, "field_");
}

export function nestedTypeName(key: string): string {
  return fieldName(key).replace(/(?:^|_)(.?)/g, (_, first: string) => first.toUpperCase());
}

/** A name that is legal in a `.proto` stays as it is. */
export function typeName(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : nestedTypeName(name);
}

/** The values of an enum share one scope with their neighbours, so they carry its name. */
export function valueName(enumName: string, literal: string | undefined): string {
  const own =
    literal === undefined
      ? "unspecified"
      : snakeCase(literal)
          .replace(/^$/, "empty")
          .replace(/^unspecified$/, "$&_value");
  return `${snakeCase(enumName.slice(enumName.lastIndexOf(".") + 1))}_${own}`.toUpperCase();
}
