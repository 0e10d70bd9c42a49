// The `zod` setting: a `*.zod.ts` beside each file, with a schema for each message and enum, and a validator for each service.
import type { Customizer } from "../customizer.js";
import { enumSchema } from "./enums.js";
import { printMessageSchema } from "./messages.js";
import { Printer, ZOD_EXTENSION } from "./printer.js";
import { recursiveMessages } from "./recursion.js";
import { printValidator } from "./services.js";

export const zod: Customizer = {
  name: "zod",
  file(file, main) {
    const printer = new Printer(main.file(ZOD_EXTENSION), file, recursiveMessages(file));
    for (const enumeration of file.enums) printer.exportSchema(enumeration, enumSchema(enumeration, printer));
    for (const message of file.messages) printMessageSchema(message, printer);
    for (const { fullName, options } of file.extensions) {
      if (!options["buf.validate.field"] && !options["validate.rules"]) continue;
      main.warn(`${fullName}: zod does not enforce the rules of an extension.`);
    }
    for (const service of file.services) printValidator(service, printer);
  },
};
