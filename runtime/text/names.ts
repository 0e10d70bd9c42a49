import type { Field, Layout } from "../reflect/layout.js";

/** A proto2 group, or a field that looks just like one, goes by the name of its type. */
export function textNameOf({ type: owner }: Layout, { info: { type, protoName } }: Field): string {
  if (type.kind !== "message" || !type.delimited) return protoName;
  const name = type.message.typeName.slice(owner.typeName.length + 1);
  return type.message.typeName === `${owner.typeName}.${name}` && name.toLowerCase() === protoName ? name : protoName;
}

const tables = /* @__PURE__ */ new WeakMap<Layout, Map<string, Field>>();

export function fieldNamed(layout: Layout, name: string): Field | undefined {
  let table = tables.get(layout);
  if (table === undefined) {
    table = new Map();
    for (const field of layout.fields) table.set(field.info.protoName, field).set(textNameOf(layout, field), field);
    tables.set(layout, table);
  }
  return table.get(name);
}
