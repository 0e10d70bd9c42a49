// The names that a generated module exports, each with whether it has a value at run time.
import type { GeneratedFile } from "../customizers/customizer.js";
import { type Program, parseModule } from "../emit/parse.js";

type Export = readonly [name: string, isValue: boolean];
type Statement = Program["body"][number];

const DECLARED = /^export (const|interface|type) ([\w$]+)/gm;
const LISTED = /^export \{ (?:[\w$]+ as )?([\w$]+) \};$/gm;

/** Parsing takes longer than generating, so our own code, whose form we know, is only searched. */
export function exportsOf({ path, text }: GeneratedFile, isCustomized: boolean): Map<string, boolean> {
  const found = new Map<string, boolean>();
  for (const [name, isValue] of (isCustomized && parsed(path, text)) || searched(text)) {
    if (name !== "default") found.set(name, isValue || found.get(name) === true);
  }
  return found;
}

function searched(text: string): Export[] {
  return [
    ...Array.from(text.matchAll(DECLARED), ([, keyword, name = ""]): Export => [name, keyword === "const"]),
    ...Array.from(text.matchAll(LISTED), ([, name = ""]): Export => [name, true]),
  ];
}

function parsed(path: string, text: string): Export[] | undefined {
  try {
    return parseModule(path, text).body.flatMap(exportsIn);
  } catch {
    // A `transform` may still mend it, and otherwise tsc says more than we could.
    return undefined;
  }
}

function exportsIn(statement: Statement): Export[] {
  if (statement.type !== "ExportNamedDeclaration") return [];
  const { declaration, specifiers, exportKind } = statement;
  if (declaration) return boundBy(declaration).map((name) => [name, exportKind !== "type"]);
  return specifiers.flatMap((specifier) => {
    const isType = exportKind === "type" || ("exportKind" in specifier && specifier.exportKind === "type");
    return boundBy(specifier.exported).map((name): Export => [name, !isType]);
  });
}

/** The keys below which a declaration or a destructuring pattern has the names that it binds. */
const BINDING_KEYS = ["declarations", "id", "properties", "value", "elements", "left", "argument"];

function boundBy(node: unknown): string[] {
  if (typeof node !== "object" || node === null) return [];
  if (Array.isArray(node)) return node.flatMap(boundBy);
  const parts = node as Record<string, unknown>;
  return parts["type"] === "Identifier"
    ? [parts["name"] as string]
    : BINDING_KEYS.flatMap((key) => boundBy(parts[key]));
}
