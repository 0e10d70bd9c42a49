// Enforces required fields at run time: each way into and out of a message goes through one check.
import * as ts from "typescript/ast";
import { MISSING } from "../../runtime/wire/fault.js";
import type { Field, Oneof } from "../model/model.js";
import type { DeclaredMessage, Engine, Key } from "./declarations.js";
import type { FunctionWithBody, Outline } from "./outline.js";
import { accessedKey, accessText, type Edit, findAll, insert, nameOf, replace, returnedLiteral } from "./syntax.js";

/** Whether the codec checks the member. For lists, maps and scalars without presence, only validators do. */
export function isEnforced(member: Field | Oneof): boolean {
  if (member.kind === "oneof") return member.required;
  return member.required && member.cardinality === "singular" && (member.hasPresence || member.type.kind === "enum");
}

/** The value that counts as absent in an enum without presence. */
export function zeroOf(member: Field | Oneof, { options }: Engine): string | undefined {
  if (member.kind === "oneof" || member.hasPresence || member.type.kind !== "enum") return undefined;
  return options.stringEnums ? JSON.stringify(member.type.enum.values[0]?.protoName) : "0";
}

/** The edits that make the codec throw when a required field is missing. */
export function enforceRequired(declared: DeclaredMessage, outline: Outline, engine: Engine): Edit[] {
  const { name, message, keys } = declared;
  const tests = testsOf(declared, engine);
  if (tests.length === 0) return [];
  const [encode, toJson, decode, fromJson] = ["encode", "toJSON", "decode", "fromJSON"].map((method) =>
    outline.method(name, method),
  );
  if (!encode && !decode) {
    engine.warnings.push(
      `${message.fullName}: with these options ts-proto writes no encode or decode, so only the types say what is required.`,
    );
  }
  const check = `$check${name}`;
  const required = keys.filter(({ member }) => isEnforced(member));
  const edits = [
    ...[encode, toJson].flatMap((method) => (method ? checkInput(method, check, required) : [])),
    ...[decode, fromJson].flatMap((method) => (method ? checkResult(method, check) : [])),
  ];
  if (edits.length === 0) return [];
  const base = returnedLiteral(outline.createBase(name)?.body);
  for (const key of required) {
    // ts-proto puts a default where a field is absent, which would hide that it is.
    const initial = initializerOf(base, key);
    if (initial) edits.push(replace(initial, "undefined!"));
    let fallback = initializerOf(returnedLiteral(fromJson?.body), key);
    while (fallback && ts.isConditionalExpression(fallback)) fallback = fallback.whenFalse;
    if (fallback) edits.push(replace(fallback, "undefined"));
    if (decode && zeroOf(key.member, engine) !== undefined) edits.push(...admitZero(decode, key));
  }
  const head = `function ${check}(message: { [$Key in keyof ${name}]: unknown }, error: string): ${name} {`;
  const text = `\n\n${head}\n${tests.join("")}  return message as ${name};\n}`;
  return [...edits, insert(declared.declaration.end, text)];
}

function testsOf({ message, keys }: DeclaredMessage, engine: Engine): string[] {
  const absent = ({ name, member }: Key): string => {
    const value = accessText("message", name);
    const holdsJson = member.kind === "field" && member.type.kind === "message" && member.type.message.fullName;
    const zero = zeroOf(member, engine);
    if (holdsJson === "google.protobuf.Value") return `${value} === undefined`;
    return `${value} == null${zero === undefined ? "" : ` || ${value} === ${zero}`}`;
  };
  return message.members.filter(isEnforced).map((member) => {
    const own = keys.filter((key) => key.member === member || (key.member as Field).oneof === member);
    if (own.length > 1) {
      engine.warnings.push(
        `${member.fullName}: as separate properties, a required oneof is enforced only at run time. For the types to say it too, set tsProto.oneof to "unions".`,
      );
    }
    const text = JSON.stringify(`${member.fullName}: ${MISSING}`);
    return `  if (${own.map(absent).join(" && ")}) {\n    $fail(error, ${text});\n  }\n`;
  });
}

function checkInput({ parameters, body }: FunctionWithBody, check: string, required: readonly Key[]): Edit[] {
  if (parameters[0] === undefined || nameOf(parameters[0]) !== "message") return [];
  const indent = ts.isMethodDeclaration(body.parent) ? "    " : "  ";
  const edits = [insert(body.statements.pos, `\n${indent}${check}(message, "EncodeError");`)];
  // ts-proto leaves out a value that equals the default, and a required one would then be missing.
  for (const { expression } of body.statements.filter(ts.isIfStatement)) {
    const read = findAll(expression, (node): node is ts.Node => keyOfMessage(node) !== undefined).map(keyOfMessage);
    const key = required.find(({ name, member }) => member.kind === "field" && read.includes(name));
    if (key) edits.push(replace(expression, `${accessText("message", key.name)} !== undefined`));
  }
  return edits;
}

function checkResult({ body }: FunctionWithBody, check: string): Edit[] {
  const statements = body.statements.flatMap((one) => (ts.isTryStatement(one) ? [...one.tryBlock.statements] : [one]));
  const result = statements.findLast(ts.isReturnStatement)?.expression;
  return result ? [insert(result.getStart(), `${check}(`), insert(result.end, ', "DecodeError")')] : [];
}

/** The key's type lacks the zero value, which decode holds until the check at its end. */
function admitZero(decode: FunctionWithBody, key: Key): Edit[] {
  return findAll(decode.body, ts.isBinaryExpression)
    .filter(({ left, right }) => keyOfMessage(left) === key.name && !ts.isAsExpression(right))
    .map(({ right }) => insert(right.end, " as never"));
}

function keyOfMessage(node: ts.Node): string | undefined {
  const key = accessedKey(node);
  return key !== undefined && (node as ts.PropertyAccessExpression).expression.getText() === "message"
    ? key
    : undefined;
}

function initializerOf(literal: ts.ObjectLiteralExpression | undefined, key: Key): ts.Expression | undefined {
  return literal?.properties.filter(ts.isPropertyAssignment).find((one) => nameOf(one) === key.name)?.initializer;
}
