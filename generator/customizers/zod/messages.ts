import type { Field, Message, Oneof } from "../../model/model.js";
import { fieldSchema, shapeSchema, unguardedName } from "./fields.js";
import { block, type Printer, quote } from "./printer.js";
import { fieldAim, hasRules, oneofRulesOf, optionsIn, reportOthers } from "./rules.js";

/** Unlike `.optional()` alone, this puts the key in the output. */
const MAY_BE_UNSET = ".optional().prefault(undefined)";

export function printMessageSchema(message: Message, printer: Printer): void {
  const { z, out } = printer;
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
    return `${key}: ${member.kind === "oneof" ? oneofSchema(member, printer) : keySchema(member, printer)}`;
  });
  if (message.unknownFields === "keep") {
    const bytes = printer.custom(printer.out.global("Uint8Array").asType, printer.runtime("checkUnknown"));
    keys.push(`$unknown: ${bytes}.exactOptional()`);
  }
  const checks = oneofRuleChecks(message, printer).map((check) => `.check(${check})`);
  reportOthers(message, optionsIn(message.options["buf.validate.message"]), ["oneof"], printer);
  return block(`${printer.z}.strictObject({`, keys, "})") + checks.join("");
}

function keySchema(field: Field, printer: Printer): string {
  return fieldSchema(field, printer) + (field.hasPresence && !field.required ? MAY_BE_UNSET : "");
}

function oneofSchema({ fields, required }: Oneof, printer: Printer): string {
  const { z } = printer;
  // A case that is itself required leaves no room for the others.
  const demanded = fields.filter((field) => fieldAim(field).rules["required"]);
  if (demanded.length > 1) return `${z}.never()`;
  const cases = (demanded.length > 0 ? demanded : fields).map(
    (field) => `${z}.strictObject({ case: ${z}.literal(${quote(field.name)}), value: ${fieldSchema(field, printer)} })`,
  );
  return (
    block(`${z}.discriminatedUnion("case", [`, cases, "])") + (required || demanded.length > 0 ? "" : MAY_BE_UNSET)
  );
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
