import { ratio } from "./report.ts";

const [LEFT, TOP, BAR, GAP, WIDTH] = [110, 56, 13, 10, 520];
const COLOURS = { encode: "#1f6feb", decode: "#d97706" };

/** A pair of bars for each workload, against a line for the fastest peer. */
export function drawChart(cells) {
  const workloads = [...new Set(cells.map(({ workload }) => workload))];
  const x = (lead) => Math.round(LEFT + (lead / Math.max(...cells.map((cell) => cell.lead), 1)) * WIDTH);
  const y = (workload) => TOP + workloads.indexOf(workload) * (2 * BAR + GAP);
  const bottom = TOP + workloads.length * (2 * BAR + GAP);
  const bars = cells.flatMap(({ workload, operation, lead }) => {
    const top = y(workload) + (operation === "decode" ? BAR : 0);
    return [
      `<rect x="${LEFT}" y="${top}" width="${x(lead) - LEFT}" height="${BAR - 1}" fill="${COLOURS[operation]}"/>`,
      `<text x="${Math.max(x(lead), x(1)) + 5}" y="${top + 10}" font-size="11">${ratio(lead)} ${operation}</text>`,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="730" height="${bottom + 10}" font-family="sans-serif" font-size="13" fill="#1f2328">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="10" y="22" font-weight="bold">Binary speed over the fastest of protobufjs, ts-proto and protobuf-es</text>',
    ...workloads.map((name) => `<text x="${LEFT - 8}" y="${y(name) + BAR + 4}" text-anchor="end">${name}</text>`),
    ...bars,
    `<path d="M${x(1)} ${TOP - 8}V${bottom}" stroke="#1f2328" stroke-dasharray="3"/>`,
    `<text x="${x(1)}" y="${TOP - 12}" font-size="11" text-anchor="middle">fastest peer</text>`,
    "</svg>\n",
  ].join("\n");
}
