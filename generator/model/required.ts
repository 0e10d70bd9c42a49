// Decides which fields and oneofs are required.
import { InputError } from "../../support/errors.js";
import type { Declared } from "./context.js";
import { type Layer, settingOf, winningLayer } from "./layers.js";
import type { Field, Oneof } from "./model.js";
import { nested } from "./options.js";

/** Why a field or oneof is required. */
export type Requirement =
  | { readonly by: "schema" }
  | { readonly by: "setting"; readonly source: string }
  /** Where this would close a cycle of required fields, `fallback` holds instead. */
  | { readonly by: "inheritance"; readonly fallback: Requirement | undefined };

/** `undefined` if it is not required. */
export function requirementOf(
  member: Field | Oneof,
  declared: Declared | undefined,
  layers: readonly Layer[],
): Requirement | undefined {
  if (member.kind === "field" && member.oneof !== undefined) {
    const layer = winningLayer(layers, "required", ({ matchedBy }) => matchedBy === "name");
    if (!layer?.settings.required) return undefined;
    throw new InputError(
      `${layer.source}: ${member.fullName} cannot be required, since it is one case of a oneof. Aim at ".${member.oneof.fullName}".`,
    );
  }
  const isBroadlyReached =
    member.kind === "field" && member.hasPresence && member.type.kind === "message" && !declared?.markedOptional;
  let requirement: Requirement | undefined = isRequiredBySchema(member, declared, layers)
    ? { by: "schema" }
    : undefined;
  for (const { settings, matchedBy, source } of layers) {
    if (settings.required === false) requirement = undefined;
    if (!settings.required || requirement?.by === "schema") continue;
    // A list of some type is not what "every field of this type is required" has in mind.
    if (matchedBy === "type" && member.kind === "field" && member.cardinality !== "singular") continue;
    if (matchedBy !== "inherited") requirement = { by: "setting", source };
    else if (isBroadlyReached && requirement?.by !== "inheritance")
      requirement = { by: "inheritance", fallback: requirement };
  }
  return requirement;
}

function isRequiredBySchema(member: Field | Oneof, declared: Declared | undefined, layers: readonly Layer[]): boolean {
  if (declared?.required) return true;
  const rules = nested(declared?.isValidated === false ? undefined : member.options[`buf.validate.${member.kind}`]);
  // Any other `ignore` spares the field's other rules, but protovalidate still asks for a value.
  if (rules["required"] === true && rules["ignore"] !== "IGNORE_ALWAYS") return true;
  if (!settingOf(layers, "fieldBehavior")) return false;
  const behaviors = member.options["google.api.field_behavior"];
  return Array.isArray(behaviors) && behaviors.includes("REQUIRED");
}
