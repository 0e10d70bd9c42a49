import { parseModule } from "./parse.js";

/** Below these keys and nodes, everything is erased with the types. */
const TYPE_KEYS = new Set([
  "typeAnnotation",
  "returnType",
  "typeParameters",
  "typeArguments",
  "superTypeParameters",
  "implements",
]);
const TYPE_NODES = new Set(["TSInterfaceDeclaration", "TSTypeAliasDeclaration", "TSDeclareFunction"]);

/** The identifiers that remain in a module once its types are erased. Throws on a syntax error. */
export function namesUsedAsValues(path: string, code: string): Set<string> {
  const program = parseModule(path, code);
  const names = new Set<string>();
  const pending: unknown[] = [program];
  for (let node = pending.pop(); pending.length > 0 || node !== undefined; node = pending.pop()) {
    if (typeof node !== "object" || node === null) continue;
    const {
      type = "",
      name,
      computed,
      exportKind,
    } = node as Partial<Record<"type" | "name" | "exportKind", string> & { computed: boolean }>;
    if (TYPE_NODES.has(type) || exportKind === "type") continue;
    if ((type === "Identifier" || type === "JSXIdentifier") && name !== undefined) names.add(name);
    for (const [key, child] of Object.entries(node)) {
      const isLabel = (key === "key" || key === "property") && !computed;
      if (!isLabel && key !== "loc" && !TYPE_KEYS.has(key)) pending.push(child);
    }
  }
  return names;
}
