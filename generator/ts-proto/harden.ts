import * as ts from "typescript/ast";
import type { DeclaredType, Engine } from "./declarations.js";
import { hardenInterface } from "./interface.js";
import type { Outline } from "./outline.js";
import { enforceRequired } from "./required.js";
import { applyEdits, callsMethod, type Edit, findAll, nameOf, remove, replace } from "./syntax.js";
import { handleUnknown } from "./unknown.js";

// These helpers are written into the file that needs them, so that the output depends on no more than ts-proto's does.
const FAIL = `
function $fail(name: string, message: string): never {
  throw globalThis.Object.assign(new globalThis.Error(message), { name });
}
`;
const KNOWN = `
function $known(value: number, known: readonly number[], field: string): number {
  return known.indexOf(value) >= 0 ? value : $fail("DecodeError", \`\${field}: unknown enum value \${value}\`);
}
`;

const PARTIAL_TYPES = ["DeepPartial", "Builtin", "Exact", "KeysOfUnion"];

/** The text of a file that ts-proto wrote, with these types hardened. */
export function harden(file: ts.SourceFile, outline: Outline, types: readonly DeclaredType[], engine: Engine): string {
  const edits = types.flatMap((declared) => [
    ...("message" in declared ? hardenInterface(declared, outline, engine) : []),
    ...("message" in declared ? enforceRequired(declared, outline, engine) : []),
    ...handleUnknown(declared, outline, engine),
  ]);
  const calls = (helper: string): boolean => edits.some(({ text }) => text.includes(`${helper}(`));
  const helpers = calls("$known") ? FAIL + KNOWN : calls("$fail") ? FAIL : "";
  return applyEdits(file.text, [...edits, ...dropPartials(file)]) + helpers;
}

/** ts-proto is told to write no partial methods, but its grpc-web client relies on them all the same. */
function dropPartials(file: ts.SourceFile): Edit[] {
  const aliases = file.statements.filter(ts.isTypeAliasDeclaration);
  if (!aliases.some((alias) => nameOf(alias) === "DeepPartial" && alias.typeParameters)) return [];
  const isPartialCall = (node: ts.Node): node is ts.CallExpression =>
    callsMethod(node, "fromPartial") ||
    (ts.isCallExpression(node) && node.expression.getText().endsWith("FromPartial"));
  return [
    ...aliases.filter((alias) => PARTIAL_TYPES.includes(alias.name.text)).map(remove),
    ...findAll(file, ts.isTypeReferenceNode)
      .filter(({ typeName }) => typeName.getText() === "DeepPartial")
      .map((reference) => replace(reference, reference.typeArguments?.[0]?.getText() ?? "")),
    ...findAll(file, isPartialCall)
      .filter((call) => call.arguments.length === 1 && ts.isCallExpression(call.parent))
      .map((call) => replace(call, call.arguments[0]?.getText() ?? "")),
  ];
}
