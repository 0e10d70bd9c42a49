import { Project } from "../../support/project.ts";
import { RULES, SOURCES, schemas } from "./place-cases.ts";

const compilerOptions = {
  strict: true,
  module: "nodenext",
  types: [],
  skipLibCheck: true,
  composite: true,
  outDir: "dist",
};
const references = (...names) => names.map((name) => ({ path: `../${name}` }));

/** Three projects that reference each other, with the old schemas in `old/`. Nothing is generated yet. */
export function placesProject(config = {}) {
  const within = (folder, version) =>
    Object.entries(schemas(version)).map(([name, text]) => [`${folder}/${name}`, text]);
  return new Project({
    ...SOURCES,
    ...Object.fromEntries([...within("old", "old"), ...within("proto", "new")]),
    "strictproto.config.js": `export default ${JSON.stringify({ input: "proto", out: "schema/gen", rules: RULES, ...config })};`,
    "schema/tsconfig.json": JSON.stringify({ compilerOptions }),
    "lib/tsconfig.json": JSON.stringify({ compilerOptions, references: references("schema") }),
    "app/tsconfig.json": JSON.stringify({ compilerOptions, references: references("schema", "lib") }),
    "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
  });
}

/** The places of one kind that the sources mark, and those that a run found, each with its line of code. */
export function placesOf(kind, entries) {
  const lines = Object.entries(SOURCES).flatMap(([file, text]) =>
    text.split("\n").map((code, index) => ({ file, line: index + 1, code })),
  );
  const marked = lines.flatMap(({ code }) => {
    const [, marker, element] = /\/\/ (\w+) ([\w.]+)$/.exec(code) ?? [];
    return marker === kind ? [`${element}: ${code}`] : [];
  });
  const found = entries.flatMap(({ element, places }) =>
    places
      .filter((place) => place.kind === kind)
      .map(({ file, line }) => lines.find((one) => one.file === file && one.line === line)?.code ?? file)
      .map((code) => `${element.split(".").slice(-2).join(".")}: ${code}`),
  );
  return { marked: marked.sort(), found: found.sort() };
}

export const KINDS = ["builds", "inherits", "drops", "switch", "uses"];
