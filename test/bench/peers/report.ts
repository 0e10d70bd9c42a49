import { readFileSync, writeFileSync } from "node:fs";

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export const ratio = (value) => `${value.toFixed(2)}×`;
export const whole = (value) => Math.round(value).toLocaleString("en-US");

const printed = new Map();

/** Prints Markdown, ready for the docs. */
export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const rule = head.map((_, index) => (index === 0 ? "---" : "--:"));
  const table = [head, rule, ...rows].map(line).join("\n");
  printed.set(title, table);
  console.log(`\n### ${title}\n\n${table}`);
}

/** Replaces each table that follows `<!-- bench: START OF A TITLE -->` with the one that this run printed. */
export function updateTables(page) {
  const text = readFileSync(page, "utf8").replace(/(<!-- bench: (.+?) -->\n)(?:\|.*\n)*/g, (old, marker, start) => {
    const title = [...printed.keys()].find((candidate) => candidate.startsWith(start));
    return title === undefined ? old : `${marker}${printed.get(title)}\n`;
  });
  writeFileSync(page, text);
}
