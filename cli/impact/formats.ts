// Prints the result of `impact` for a terminal, a program and GitHub Actions.
import { styleText } from "node:util";
import { annotation } from "../check/github.js";
import { BREAKS, excerptOf, MEANINGS, printable, type Report, summaryOf } from "./wording.js";

export function pretty(report: Report): string {
  const paint = (style: "bold" | "red" | "yellow" | "dim", text: string): string =>
    process.stdout.hasColors?.() ? styleText(style, text) : text;
  const blocks = report.entries.map(({ change, element, description, breaksWire, places }) => [
    `${paint("bold", `${change} ${printable(element)}`)}${breaksWire ? paint("red", `: ${BREAKS}`) : ""}`,
    `  ${printable(description)}`,
    ...places.map(
      ({ kind, file, line, column, code }) =>
        `  ${paint("yellow", kind.padEnd(8))} ${printable(file)}:${line}:${column}  ${paint("dim", printable(excerptOf(code)))}`,
    ),
    "",
  ]);
  const kinds = new Set<string>(report.entries.flatMap(({ places }) => places.map(({ kind }) => kind)));
  const legend = Object.entries(MEANINGS)
    .filter(([kind]) => kinds.has(kind))
    .map(([kind, meaning]) => paint("dim", `${kind}: ${meaning}`));
  return [...blocks.flat(), ...legend, ...(legend.length > 0 ? [""] : []), summaryOf(report), ""].join("\n");
}

export function json({ entries }: Report): string {
  const plain = entries.map(({ change, element, breaksWire, places }) => ({
    change,
    element,
    breaksWire,
    places: places.map(({ kind, file, line, column }) => ({ kind, file, line, column })),
  }));
  return `${JSON.stringify(plain, undefined, 2)}\n`;
}

/** An annotation on the schema for each change that breaks data, and one on each place. */
export function github({ entries, warnings, allowBreaking }: Report): string {
  const lines = entries.flatMap(({ change, element, description, breaksWire, schema, places }) => [
    annotation({
      level: !breaksWire ? "notice" : allowBreaking ? "warning" : "error",
      title: `strictproto: ${change} ${element}`,
      message: `${change} ${element}${breaksWire ? ` ${BREAKS}` : ""}. ${description}`,
      file: schema,
    }),
    ...places.map(({ kind, file, line, column }) => {
      const message = `${element} was ${change}. ${MEANINGS[kind]}`;
      return annotation({ level: "warning", title: `strictproto ${kind}`, message, file, line, column });
    }),
  ]);
  const caveats = warnings.map((message) => annotation({ level: "warning", title: "strictproto impact", message }));
  return [...caveats, ...lines].join("");
}
