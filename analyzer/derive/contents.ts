// Works out what a field holds: a value, a list or a map, and of which scalar or type.
import type { Checker, Type } from "typescript/async";
import type { ScalarName } from "../../generator/model/model.js";
import { KEY_SCALARS, VALUE_SCALARS } from "./scalars.js";
import type { Container, DerivedField } from "./schema.js";
import { type Shape, shapeOf } from "./shapes.js";
import { membersOf } from "./source.js";

export type Contents = Pick<DerivedField, "container" | "mapKey" | "value" | "subset">;

/** What becomes a message or an enum. */
export type NamedShape = Extract<Shape, { kind: "object" | "union" | "literals" | "enum" }>;

/** `picked` is the scalar that `@proto` names, if any. Gives a hint for the user if there is no such field. */
export async function contentsOf(
  checker: Checker,
  members: readonly Type[],
  picked: string | undefined,
  declare: (shape: NamedShape, container: Container) => Promise<Pick<Contents, "value" | "subset">>,
): Promise<Contents | { readonly hint: string }> {
  const scalar = (picked || undefined) as ScalarName | undefined;
  const shape = await shapeOf(checker, members);
  const container = "element" in shape ? shape.kind : "value";
  const element = "element" in shape ? await shapeOf(checker, await membersOf(shape.element)) : shape;
  const key = "keyType" in shape ? await shapeOf(checker, await membersOf(shape.keyType)) : undefined;
  const keyChoices = key?.kind === "primitive" ? KEY_SCALARS[key.as] : undefined;
  if (key && !keyChoices) return { hint: "A map's key must be string, number, bigint or boolean." };
  if (element.kind === "other") return element;
  if ("element" in element)
    return { hint: "Protobuf has no lists or maps directly inside others: put an object between." };
  const choices = element.kind === "primitive" ? VALUE_SCALARS[element.as] : [];
  // On a map, `@proto` speaks of the values, or of the keys where it cannot mean the values.
  const picksKey = scalar !== undefined && !choices.includes(scalar);
  if (picksKey && !keyChoices?.includes(scalar)) {
    return {
      hint: `@proto ${scalar} does not fit it${choices.length > 0 ? `: the choices are ${choices.join(", ")}` : ""}.`,
    };
  }
  const mapKey = picksKey ? scalar : keyChoices?.[0];
  if (element.kind === "date") return { container, mapKey, value: element };
  if (element.kind !== "primitive") return { container, mapKey, ...(await declare(element, container)) };
  const chosen = (picksKey ? undefined : scalar) ?? (choices[0] as ScalarName);
  return { container, mapKey, value: { kind: "scalar", scalar: chosen, as: element.as } };
}
