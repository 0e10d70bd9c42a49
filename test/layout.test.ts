// Holds the rules of docs/architecture.md about who may import whom, and who may talk to the terminal.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import t from "tap";
import ts from "typescript-5";
import { readTree, root } from "./support/project.ts";

/** Each may import those in later rows. */
const LAYERS = [["index.ts"], ["cli"], ["analyzer", "inspector"], ["generator"], ["support"], ["runtime"]];
const TERMINAL = /^(console\.\w+|process\.(stdout|stderr|stdin|argv|exit|exitCode|emitWarning)|(\w+\.)?styleText)$/;
/** The default `onError` of a server. */
const MAY_LOG = /^runtime\/rpc\/.*: (\w+\.)?console\.error$/;

function scan(path, text) {
  const imports = [];
  const terminal = [];
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  (function visit(node) {
    const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const specifier = node.moduleSpecifier ?? (isDynamic ? node.arguments[0] : node.argument?.literal);
    if (specifier?.text?.startsWith(".")) {
      const to = posix.join(posix.dirname(path), specifier.text).replace(/\.js$/, ".ts");
      const isTypeOnly = node.isTypeOnly || node.importClause?.isTypeOnly || ts.isImportTypeNode(node);
      imports.push({ from: path, to, isTypeOnly });
    }
    const isName = ts.isPropertyAccessExpression(node) || ts.isIdentifier(node);
    if (isName && TERMINAL.test(node.getText())) terminal.push(`${path}: ${node.getText()}`);
    if (ts.isStringLiteralLike(node) && node.text.includes("\x1b[")) terminal.push(`${path}: a colour code`);
    ts.forEachChild(node, visit);
  })(source);
  return { imports, terminal };
}

/** One ring for each place where a walk along the edges comes back to itself. */
function ringsIn(edges) {
  const next = new Map();
  for (const [from, to] of edges) if (from !== to) next.set(from, (next.get(from) ?? new Set()).add(to));
  const rings = [];
  const done = new Set();
  function walk(node, trail) {
    if (trail.includes(node)) rings.push([...trail.slice(trail.indexOf(node)), node].join(" > "));
    if (trail.includes(node) || done.has(node)) return;
    for (const to of next.get(node) ?? []) walk(to, [...trail, node]);
    done.add(node);
  }
  for (const node of next.keys()) walk(node, []);
  return rings;
}

function violations(files) {
  const scanned = Object.entries(files).map(([path, text]) => scan(path, text));
  const imports = scanned.flatMap((file) => file.imports);
  const top = (path) => path.split("/")[0];
  const layer = (path) => LAYERS.findIndex((names) => names.includes(top(path)));
  // Where the two paths part: `a/b/c.ts` importing `a/d/e/f.ts` is an edge from `a/b/` to `a/d/`.
  const betweenSiblings = imports.map(({ from, to }) => {
    const depth = from.split("/").findIndex((part, index) => part !== to.split("/")[index]);
    return [from, to].map((path) => path.split(/(?<=\/)/, depth + 1).join(""));
  });
  // Files may know each other's types, so an edge between two loose files counts only if it is a real import.
  const counted = betweenSiblings.filter(
    (edge, index) => !imports[index].isTypeOnly || edge.some((end) => end.endsWith("/")),
  );
  const atRunTime = imports.filter(({ from, isTypeOnly }) => !isTypeOnly && !from.endsWith(".pb.ts"));
  return {
    upward: imports
      .filter(({ from, to }) => top(from) !== top(to) && layer(from) >= layer(to))
      .map(({ from, to }) => `${from} > ${to}`),
    folderRings: ringsIn(counted).filter(
      (ring) => new Set(ring.split(" > ").filter((end) => end.endsWith("/"))).size > 1,
    ),
    fileRings: ringsIn(atRunTime.map(({ from, to }) => [from, to])),
    terminal: scanned.flatMap((file) => file.terminal).filter((use) => top(use) !== "cli" && !MAY_LOG.test(use)),
  };
}

t.test("the source keeps the rules", async (t) => {
  const folders = LAYERS.flat().filter((name) => name !== "index.ts");
  const files = folders
    .flatMap((folder) => Object.entries(readTree(root + folder)).map(([path, text]) => [`${folder}/${path}`, text]))
    .filter(([path]) => path.endsWith(".ts"));
  const all = { "index.ts": readFileSync(`${root}index.ts`, "utf8"), ...Object.fromEntries(files) };
  t.strictSame(violations(all), { upward: [], folderRings: [], fileRings: [], terminal: [] });
});

t.test("each kind of violation is seen", async (t) => {
  const found = violations({
    "analyzer/a.ts": 'await import("../inspector/b.js"); process.exitCode = 1;',
    "generator/x/a.ts": 'import type { B } from "../y/b.js";',
    "generator/y/b.ts": 'import "../z/c.js";',
    "generator/z/c.ts": 'export type { D } from "../x/d.js";',
    "support/a.ts": 'import "./b.js"; import "./c.js";',
    "support/b.ts": 'import "./a.js";',
    "support/c.ts": 'import type { A } from "./a.js";',
  });
  t.strictSame(found, {
    upward: ["analyzer/a.ts > inspector/b.ts"],
    folderRings: ["generator/x/ > generator/y/ > generator/z/ > generator/x/"],
    fileRings: ["support/a.ts > support/b.ts > support/a.ts"],
    terminal: ["analyzer/a.ts: process.exitCode"],
  });
});
