// How the `match` and `type` of a rule, and the keys of `extern`, select parts of a schema.
import type { Element, Extension, Field } from "./model.js";

/** Whether `pattern` names this element itself, rather than something that contains it. A file goes by its package. */
export function matchesElement(pattern: string, element: Element): boolean {
  if (element.kind !== "file") return matchesName(pattern, element.fullName);
  return pattern === "." || matchesName(pattern, element.package) || `.${element.package}`.startsWith(`${pattern}.`);
}

/** How a rule's `type` matches a field: it names the field's type `"exactly"`, or the `"package"` of that type. */
export function selectsType(pattern: string, { type }: Field | Extension): "exactly" | "package" | undefined {
  if (type.kind === "scalar") return pattern === type.scalar ? "exactly" : undefined;
  const declaration = type.kind === "enum" ? type.enum : type.message;
  if (matchesName(pattern, declaration.fullName)) return "exactly";
  return pattern.startsWith(".") && matchesElement(pattern, declaration.file) ? "package" : undefined;
}

/** Whether a full name after a dot is `fullName`, or a package or message that holds it. */
export function covers(pattern: string, fullName: string): boolean {
  return pattern === "." || `.${fullName}.`.startsWith(`${pattern}.`);
}

function matchesName(pattern: string, fullName: string): boolean {
  if (!fullName.endsWith(pattern)) return pattern.length === fullName.length + 1 && pattern === `.${fullName}`;
  return pattern[0] !== "." && (fullName.length === pattern.length || fullName.at(-pattern.length - 1) === ".");
}

/** Candidates for "did you mean": each full name, cut to the form of `pattern`. For `Ordr.id`, its last two segments. */
export function candidatePatterns(pattern: string, fullNames: Iterable<string>): string[] {
  const segments = pattern.split(".").length;
  return Array.from(fullNames, (name) =>
    pattern.startsWith(".") ? `.${name}` : name.split(".").slice(-segments).join("."),
  );
}
