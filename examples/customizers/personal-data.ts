// Hides the fields marked `[(acme.personal) = true]` in logs, and lists their keys for each message.
import type { Customizer, Element } from "strictproto";

const isPersonal = (element: Element): boolean => element.options["acme.personal"] === true;

export const personalData: Customizer = {
  name: "personal-data",
  configure: (element) => (isPersonal(element) ? { redact: true } : undefined),
  message(message, out) {
    // One personal case makes the whole oneof personal.
    const keys = new Set(message.fields.filter(isPersonal).map((field) => (field.oneof ?? field).name));
    if (keys.size === 0) return;
    const type = `readonly (keyof ${out.ref(message)})[]`;
    out.file(".personal.ts").print(`export const ${message.name}PersonalData: ${type} = ${JSON.stringify([...keys])};`);
  },
};
