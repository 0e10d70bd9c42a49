// The `index` setting: `index.ts`, and below `index/` a module for each package, so that `shop.v1.Order` is a path of
// `export * as` steps, which a bundler can follow.

import { compareText } from "../../support/paths.js";
import type { GeneratedFile } from "../customizers/customizer.js";
import { reexportedDeclarations } from "../emit/file.js";
import { headerLine } from "../emit/header.js";
import type { Modules } from "../emit/modules.js";
import { MAIN_EXTENSION } from "../emit/output.js";
import { quote } from "../emit/syntax.js";
import type { File } from "../model/model.js";
import { assignNames, type NameClaim, RESERVED_WORDS } from "../model/names.js";
import { declarationsOf } from "../model/origins.js";
import { exportsOf } from "./exports.js";

/** A file of the output, and the schema that it came from. */
export interface Emitted extends GeneratedFile {
  readonly schema: File;
  /** Whether a customizer of the user's may have printed to it. */
  readonly isCustomized: boolean;
}

interface Namespace {
  readonly members: Emitted[];
  readonly children: Map<string, Namespace>;
}

/** CommonJS output cannot export these. */
const RESERVED: ReadonlySet<string> = new Set(["__esModule", "__proto__"]);
/** Only the first segment is a variable. The others follow a dot, where reserved words are allowed. */
const RESERVED_AT_TOP: ReadonlySet<string> = new Set([...RESERVED, ...RESERVED_WORDS]);

/** `index.ts`, and the module of each package. */
export function indexFiles(emitted: readonly Emitted[], defaultPackage: string, modules: Modules): GeneratedFile[] {
  const root: Namespace = { members: [], children: new Map() };
  for (const member of emitted.filter(({ path }) => /(?<!\.d)\.ts$/.test(path))) {
    let namespace = root;
    for (const segment of (member.schema.package || defaultPackage).split(".").filter(Boolean)) {
      const child = namespace.children.get(segment) ?? { members: [], children: new Map() };
      namespace.children.set(segment, child);
      namespace = child;
    }
    namespace.members.push(member);
  }
  return filesOf(root, "index", modules);
}

function filesOf({ members, children }: Namespace, stem: string, modules: Modules): GeneratedFile[] {
  const path = `${stem}.ts`;
  const from = (target: string): string =>
    `from ${quote(modules.specifier({ from: target, isGenerated: true }, path))};`;
  const claims: NameClaim[] = [];
  const claim = (wanted: string, rank: number, tieBreak: string): { name: string } => {
    const granted = { name: wanted };
    claims.push({ wanted, rank, tieBreak, grant: (name) => Object.assign(granted, { name }) });
    return granted;
  };
  const inner = withStems(children, stem).map((child) => ({ ...child, granted: claim(child.segment, 0, "") }));
  const listed = members
    .toSorted((a, b) => compareText(a.path, b.path))
    .map((member) => {
      const { own, reexports } = ownExports(member);
      const names = own.map((item) => ({ ...item, granted: claim(item.name, item.rank, member.path) }));
      return { path: member.path, reexports, names };
    });
  assignNames(claims, stem === "index" ? RESERVED_AT_TOP : RESERVED);

  const lines = [
    ...inner.map((child) => `export * as ${child.granted.name} ${from(`${child.stem}.ts`)}`),
    ...listed.map(({ path, reexports, names }) => {
      if (!reexports && names.every(({ name, granted }) => granted.name === name)) return `export * ${from(path)}`;
      const bindings = names.map(
        ({ name, isValue, granted }) =>
          `  ${isValue ? "" : "type "}${name}${granted.name === name ? "" : ` as ${granted.name}`},\n`,
      );
      return `export {\n${bindings.join("")}} ${from(path)}`;
    }),
  ];
  const text = `${headerLine({ path, source: undefined })}\n\n${lines.join("\n") || "export {};"}\n`;
  return [{ path, text }, ...inner.flatMap((child) => filesOf(child.namespace, child.stem, modules))];
}

/** Packages that differ only in case get paths that differ on every file system. */
function withStems(
  children: Namespace["children"],
  stem: string,
): { segment: string; stem: string; namespace: Namespace }[] {
  const taken = new Set<string>();
  return [...children]
    .sort(([a], [b]) => compareText(a, b))
    .map(([segment, namespace]) => {
      let name = segment;
      while (taken.has(name.toLowerCase())) name += "_";
      taken.add(name.toLowerCase());
      return { segment, stem: `${stem}/${name}`, namespace };
    });
}

/** In a clash the lowest rank keeps its name: first `Order` as the schema spells it, then `Order_Item`, then `OrderSchema`. */
function ownExports({ path, text, schema, isCustomized }: Emitted): {
  own: { name: string; isValue: boolean; rank: number }[];
  /** Whether it also exports what `import public` brought, which belongs to the namespace of its own package. */
  reexports: boolean;
} {
  const isMain = path === schema.name + MAIN_EXTENSION;
  const foreign = new Set(isMain ? reexportedDeclarations(schema).map(({ name }) => name) : []);
  const topLevel = [...declarationsOf(schema).filter(({ parent }) => parent === undefined), ...schema.services];
  const spelledOut = new Set(topLevel.map(({ protoName }) => protoName));
  const rankOf = (name: string): number => {
    if (isMain) return spelledOut.has(name) ? 1 : 2;
    // Validators came in a later release, so they must not take a name that a customizer's file already had.
    return path.endsWith(".zod.ts") && name.endsWith("Validator") ? 4 : 3;
  };
  const own = [...exportsOf({ path, text }, isCustomized)]
    .filter(([name]) => !foreign.has(name))
    .map(([name, isValue]) => ({ name, isValue, rank: rankOf(name) }));
  return { own, reexports: foreign.size > 0 };
}
