import { type Layer, settingOf } from "./layers.js";
import type { Element, Extension, Field } from "./model.js";

/** Words that compilers and bundlers act on wherever a comment holds them. */
const DIRECTIVE = /@(?=ts-|internal|jsx|license|preserve|proto\b|generated|__[A-Z_]+__)|(?<=\/[/*])[#@](?= source)/gi;

export function docOf(element: Element, layers: readonly Layer[]): string[] {
  const lines: string[] = [];
  if (settingOf(layers, "comments") ?? true) {
    const { leading, trailing } = element.comments;
    const prose = [leading, trailing].filter(Boolean).join("\n\n");
    if (prose !== "") lines.push(...prose.replace(DIRECTIVE, (sign) => `&#${sign.charCodeAt(0)};`).split("\n"), "");
    const declaration = declarationOf(element);
    if (declaration !== undefined) lines.push(`\`${declaration}\``);
    else lines.pop();
  }
  const tags = new Set(element.deprecated ? ["@deprecated"] : []);
  if (["message", "enum", "oneof", "field"].includes(element.kind)) {
    for (const tag of layers.flatMap(({ settings }) => settings.tags ?? [])) tags.add(tag.replace(/^@?/, "@"));
  }
  return tags.size === 0 ? lines : [...lines, ...[...tags].flatMap((tag) => tag.split(/\r?\n/))];
}

function declarationOf(element: Element): string | undefined {
  switch (element.kind) {
    case "message":
    case "enum":
    case "service":
      return `${element.kind} ${element.fullName}`;
    case "field":
      return fieldDeclaration(element);
    case "extension":
      return `extend ${element.extendee.fullName} { ${fieldDeclaration(element)} }`;
    default:
      return undefined;
  }
}

function fieldDeclaration({ type, cardinality, mapKey, protoName, number }: Field | Extension): string {
  const value = type.kind === "scalar" ? type.scalar : (type.kind === "enum" ? type.enum : type.message).protoName;
  const whole = { singular: value, list: `repeated ${value}`, map: `map<${mapKey}, ${value}>` }[cardinality];
  return `${whole} ${protoName} = ${number}`;
}
