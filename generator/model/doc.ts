import type { Declared } from "./context.js";
import { declarationOf } from "./declaration.js";
import { type Layer, settingOf } from "./layers.js";
import type { Element } from "./model.js";

/** Words that compilers and bundlers act on wherever a comment holds them. */
const DIRECTIVE = /@(?=ts-|internal|jsx|license|preserve|proto\b|generated|__[A-Z_]+__)|(?<=\/[/*])[#@](?= source)/gi;

/** The lines of an element's JSDoc: its comments, its declaration and its tags. */
export function docOf(element: Element, declared: Declared | undefined, layers: readonly Layer[]): string[] {
  const lines = (settingOf(layers, "comments") ?? true) ? commentLines(element, declared) : [];
  if (!element.deprecated && !layers.some(({ settings }) => settings.tags)) return lines;
  const tags = new Set(element.deprecated ? ["@deprecated"] : []);
  if (["message", "enum", "oneof", "field"].includes(element.kind)) {
    for (const tag of layers.flatMap(({ settings }) => settings.tags ?? [])) tags.add(tag.replace(/^@?/, "@"));
  }
  return [...lines, ...[...tags].flatMap((tag) => tag.split(/\r?\n/))];
}

function commentLines(element: Element, declared: Declared | undefined): string[] {
  const { leading = "", trailing = "" } = element.comments;
  const prose = leading && trailing ? `${leading}\n\n${trailing}` : leading || trailing;
  const harmless =
    prose.includes("@") || prose.includes("#") ? prose.replace(DIRECTIVE, (sign) => `&#${sign.charCodeAt(0)};`) : prose;
  const lines = prose === "" ? [] : harmless.split("\n");
  const declaration = declarationOf(element, declared);
  if (declaration === undefined) return lines;
  if (prose !== "") lines.push("");
  lines.push(`\`${declaration}\``);
  return lines;
}
