export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function upperQuartile(values) {
  return values.toSorted((a, b) => b - a)[values.length >> 2];
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export const ratio = (value) => `${value.toFixed(2)}×`;
export const whole = (value) => Math.round(value).toLocaleString("en-US");

/** Prints Markdown, ready for the docs. */
export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const rule = head.map((_, index) => (index === 0 ? "---" : "--:"));
  console.log(["", `### ${title}`, "", ...[head, rule, ...rows].map(line)].join("\n"));
}
