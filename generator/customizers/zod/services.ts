import type { Service } from "../../model/model.js";
import { block, type Printer, quote } from "./printer.js";
import { hasRules } from "./rules.js";

/** Prints `EnvValidator` for `service Env`. The file's other names all end in "Schema", so this one cannot clash. */
export function printValidator(service: Service, printer: Printer): void {
  const { out } = printer;
  const rows = service.methods.flatMap((method) => {
    const { name, input } = method;
    const schema = printer.schemaOf(input);
    if (schema) return [`${/^[A-Za-z_$]/.test(name) ? name : quote(name)}: ${schema}`];
    if (hasRules(input)) printer.unenforced(method, `the rules within ${input.fullName}, which is extern`);
    return [];
  });
  const type = `${printer.runtimeType("Validator")}<${out.import(service.serverName, service.file).asType}>`;
  const value = printer.call("validator", out.ref(service).asValue, block("{", rows, "}"));
  const purpose = `Checks the requests of \`${service.fullName}\`. Pass it to \`createHandler\` as the option \`validate\`.`;
  printer.printDoc({ ...service, doc: [purpose] });
  out.print(`export const ${service.name}Validator: ${type} = /* @__PURE__ */ ${value};`);
}
