// Gives each message the `unknownFields` that the model has for it. ts-proto's own option is one for all.
import * as ts from "typescript/ast";
import { InputError } from "../../support/errors.js";
import type { Field } from "../model/model.js";
import { cannotHarden, type DeclaredType, type Engine } from "./declarations.js";
import { type FunctionWithBody, type Outline, UNKNOWN_FIELDS } from "./outline.js";
import {
  accessedKey,
  callsMethod,
  type Edit,
  findAll,
  insert,
  nameOf,
  remove,
  removeElement,
  replace,
  returnedLiteral,
} from "./syntax.js";

const SKIP = "reader.skip(tag & 7)";

/** The edits that keep, strip or reject unknown fields, and reject unknown enum values. */
export function handleUnknown(declared: DeclaredType, outline: Outline, engine: Engine): Edit[] {
  const { name, declaration } = declared;
  const message = "message" in declared ? declared.message : undefined;
  const fullName = message?.fullName ?? name;
  const mode = message?.unknownFields ?? "strip";
  const decode = outline.method(name, "decode");
  const key = declaration.members.find((member) => nameOf(member) === UNKNOWN_FIELDS);
  const edits = decode ? rejectUnknownValues(declared, decode) : [];
  if (mode === "reject" && decode === undefined) {
    throw new InputError(`${fullName}: \`unknownFields: "reject"\` needs a decode, which these ts-proto options omit.`);
  }
  if (mode === "keep" ? key === undefined || engine.options.unknownFields : !key && mode === "strip") return edits;

  // Unless ts-proto's own option asks for it, a message has the key only when there is something in it.
  const initial = returnedLiteral(outline.createBase(name)?.body)?.properties.find((p) => nameOf(p) === UNKNOWN_FIELDS);
  if (initial) edits.push(removeElement(initial));
  const loop = decode && findAll(decode.body, ts.isWhileStatement)[0]?.statement;
  if (loop && ts.isBlock(loop)) {
    const skip = loop.statements.findLast((one) => findAll(one, (node) => callsMethod(node, "skip")).length > 0);
    const text = {
      keep: `((message.${UNKNOWN_FIELDS} ??= {})[tag] ??= []).push(${SKIP});`,
      strip: `${SKIP};`,
      reject: `$fail("DecodeError", \`${fullName}: unknown field \${tag >>> 3}\`);`,
    }[mode];
    edits.push({ start: (skip ?? cannotHarden(fullName, engine)).getStart(), end: loop.statements.end, text });
  }
  if (mode === "keep" || key === undefined) return edits;
  if (outline.method(name, "getExtension") ?? outline.method(name, "setExtension")) {
    throw new InputError(
      `${fullName}: \`unknownFields: "${mode}"\` cannot be honoured, since tsProto.outputExtensions keeps extensions among them.`,
    );
  }
  return [...edits, remove(key), ...stopWriting(outline.method(name, "encode"))];
}

function stopWriting(encode: FunctionWithBody | undefined): Edit[] {
  const mentions = (node: ts.Node): node is ts.Node => accessedKey(node) === UNKNOWN_FIELDS;
  const writing = encode?.body.statements.findLast((statement) => findAll(statement, mentions).length > 0);
  if (!encode?.parameters[0] || !writing) return [];
  const isAllThatItReads = encode.body.statements.length === 2;
  return [remove(writing), ...(isAllThatItReads ? [replace(encode.parameters[0].name, "_")] : [])];
}

function rejectUnknownValues(declared: DeclaredType, decode: FunctionWithBody): Edit[] {
  const ENTRY_VALUE = 2;
  const fields = new Map<number, Field | undefined>(
    "message" in declared
      ? declared.message.fields.map((field) => [field.number, field])
      : [[ENTRY_VALUE, declared.map]],
  );
  if (![...fields.values()].some((field) => field?.rejectsUnrecognized)) return [];
  return findAll(decode.body, ts.isCaseClause).flatMap((clause) => {
    const field = fields.get(Number(clause.expression.getText()));
    if (!field?.rejectsUnrecognized || field.type.kind !== "enum") return [];
    const numbers = [...new Set(field.type.enum.values.map(({ number }) => number))];
    return findAll(clause, (node) => callsMethod(node, "int32")).flatMap((read) => [
      insert(read.getStart(), "$known("),
      insert(read.end, `, [${numbers.join(", ")}], "${field.fullName}")`),
    ]);
  });
}
