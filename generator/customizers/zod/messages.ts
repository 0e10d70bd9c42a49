import type { Field, Message, Oneof } from "../../model/model.js";
import { fieldSchema, shapeSchema, unguardedName } from "./fields.js";
import { block, type Printer, quote } from "./printer.js";
import { fieldTarget, hasRules, oneofRulesOf, optionsIn, reportLegacyRules, reportUnknownRules } from "./rules.js";

/** With `.optional()` alone, the key would be optional in the type of the output too. */
const MAY_BE_UNSET = ".optional().prefault(undefined)";

export function printMessageSchema(message: Message, printer: Printer): void {
  const { z, out } = printer;
  reportLegacyRules(message, printer);
  if (printer.schemaOf(message) === undefined) {
    if (hasRules(message)) printer.unenforced(message, "the rules within an extern type");
    printer.exportSchema(message, shapeSchema(message, printer));
  } else if (printer.recursive.has(message)) {
    const name = unguardedName(message);
    const schema = objectSchema(message, printer);
    const guard = printer.call("checkNesting", out.ref(message).asValue);
    printer.exportSchema(message, `${z}.unknown().check(${guard}).pipe(${name})`);
    out.print(printer.declare(name, message, schema));
  } else printer.exportSchema(message, objectSchema(message, printer));
}

function objectSchema(message: Message, printer: Printer): string {
  const keys = message.members.map((member) => {
    const key = /^\d|^$/.test(member.name) ? quote(member.name) : member.name;
    const schema = member.kind === "oneof" ? oneofSchema(member, printer) : fieldSchema(member, printer);
    return `${key}: ${schema}${mayBeUnset(member) ? MAY_BE_UNSET : ""}`;
  });
  if (message.unknownFields === "keep") {
    const bytes = printer.custom(printer.out.global("Uint8Array").asType, printer.runtime("checkUnknown"));
    keys.push(`$unknown: ${bytes}.exactOptional()`);
  }
  const unsettable = message.members.filter(mayBeUnset).map(({ name }) => quote(name));
  const checks = oneofRuleChecks(message, printer);
  if (unsettable.length > 0) checks.unshift(printer.call("fillKeys", ...unsettable));
  reportUnknownRules(message, optionsIn(message.options["buf.validate.message"]), ["oneof"], printer);
  return block(`${printer.z}.strictObject({`, keys, "})") + (checks.length > 0 ? `.check(${checks.join(", ")})` : "");
}

function mayBeUnset(member: Field | Oneof): boolean {
  return !member.required && (member.kind === "oneof" ? requiredCases(member).length === 0 : member.hasPresence);
}

/** A case that is itself required leaves no room for the others. */
function requiredCases({ fields }: Oneof): Field[] {
  return fields.filter((field) => fieldTarget(field).rules["required"]);
}

function oneofSchema(oneof: Oneof, printer: Printer): string {
  const { z } = printer;
  const required = requiredCases(oneof);
  if (required.length > 1) return `${z}.never()`;
  const cases = (required.length > 0 ? required : oneof.fields).map(
    (field) => `${z}.strictObject({ case: ${z}.literal(${quote(field.name)}), value: ${fieldSchema(field, printer)} })`,
  );
  return block(`${z}.discriminatedUnion("case", [`, cases, "])");
}

function oneofRuleChecks(message: Message, printer: Printer): string[] {
  return oneofRulesOf(message).flatMap(({ fields, required }) => {
    const found = message.fields.filter(({ protoName }) => fields.includes(protoName));
    if (found.length === 0 || found.length < fields.length) {
      printer.unenforced(message, `the oneof rule on [${fields.join(", ")}], which must name fields, each once`);
      return [];
    }
    const type = printer.out.ref(message).asValue;
    return [printer.call("checkOneof", type, printer.literal(fields), required ? "true" : undefined)];
  });
}
