import type { Element, File } from "./model.js";

/** A node while the model is being built. */
export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** Lets the code that builds the model write to a node. */
export function draft<T extends Element>(element: T): Draft<T> {
  return element;
}

/** The file and all that is in it, each element after the one that holds it. */
export function elementsOf(file: File): Element[] {
  return [
    file,
    ...file.messages.flatMap((message) => [message, ...message.oneofs, ...message.fields]),
    ...file.enums.flatMap((enumeration) => [enumeration, ...enumeration.values]),
    ...file.extensions,
    ...file.services.flatMap((service) => [service, ...service.methods]),
  ];
}

/** The element that this one inherits its settings from. */
export function containerOf(element: Element): Element | undefined {
  if (element.kind === "file") return undefined;
  if (element.kind === "service") return element.file;
  return (element.kind === "field" ? element.oneof : undefined) ?? element.parent ?? element.file;
}

export function freeze(element: Element): void {
  // Most elements are fields, whose one array is `doc`.
  if ("cardinality" in element) Object.freeze(element.doc);
  else for (const value of Object.values(element)) if (Array.isArray(value)) Object.freeze(value);
  Object.freeze(element.comments);
  Object.freeze(element.comments.detached);
  if ("type" in element) Object.freeze(element.type);
  Object.freeze(element);
}
