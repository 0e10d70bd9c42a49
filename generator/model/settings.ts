// Writes the decisions that depend on settings into the nodes. Emitters never see a setting.

import type { Declared } from "./context.js";
import { conversionOf } from "./conversion.js";
import { type Requirements, resolveCycles } from "./cycles.js";
import { docOf } from "./doc.js";
import { type Layer, settingOf, winningLayer } from "./layers.js";
import type { Element, Extension, Field } from "./model.js";
import { nameEnumValues } from "./names.js";
import { requirementOf } from "./required.js";
import { draft } from "./tree.js";

/** What `applySettings` needs to know besides the elements. */
export interface SettingsContext {
  readonly layersOf: (element: Element) => readonly Layer[];
  readonly declared: ReadonlyMap<Element, Declared>;
  /** Absolute. */
  readonly out: string;
  readonly sized: boolean;
}

export const DEFAULT_TYPE_URL_DOMAIN = "type.googleapis.com";

/** Returns warnings. */
export function applySettings(elements: readonly Element[], settingsContext: SettingsContext): string[] {
  const { layersOf, declared, out, sized } = settingsContext;
  const requirements: Requirements = new Map();
  for (const element of elements) {
    const layers = layersOf(element);
    draft(element).doc = docOf(element, declared.get(element), layers);
    if (element.kind === "message") {
      const message = draft(element);
      message.unknownFields = settingOf(layers, "unknownFields") ?? "keep";
      message.typeUrlDomain = settingOf(layers, "typeUrlDomain")?.replace(/\/$/, "") ?? DEFAULT_TYPE_URL_DOMAIN;
      message.sized = sized;
      message.thirdParty = settingOf(layers, "thirdParty") ?? false;
    } else if (element.kind === "enum") {
      nameEnumValues(element, (value) => settingOf(layersOf(value), "enumPrefix") === "keep");
    } else if (element.kind === "field" || element.kind === "extension") {
      applyToField(element, declared.get(element), layers, out);
    }
    if (element.kind === "field" || element.kind === "oneof") {
      const requirement = requirementOf(element, declared.get(element), layers);
      if (requirement !== undefined) requirements.set(element, requirement);
    }
  }
  const warnings = resolveCycles(requirements);
  for (const element of elements) {
    if (element.kind !== "field" && element.kind !== "oneof") continue;
    const member = draft(element);
    member.required = requirements.has(element);
    // Oneofs come before their fields.
    member.omittable =
      element.kind === "field" && element.oneof
        ? element.oneof.omittable
        : !member.required &&
          (element.kind === "oneof" || element.hasPresence) &&
          settingOf(layersOf(element), "omittable") === true;
  }
  return warnings;
}

function applyToField(
  element: Field | Extension,
  declared: Declared | undefined,
  layers: readonly Layer[],
  out: string,
): void {
  const field = draft(element);
  // A field's own `jstype` or `debug_redact` wins, except over a rule that names that field.
  const namedSetting = <Key extends "int64" | "redact">(key: Key): Layer["settings"][Key] | undefined =>
    winningLayer(layers, key, ({ matchedBy }) => matchedBy === "name") && settingOf(layers, key);
  field.int64 = namedSetting("int64") ?? declared?.int64 ?? settingOf(layers, "int64") ?? "bigint";
  field.redact = namedSetting("redact") ?? (declared?.redact || (settingOf(layers, "redact") ?? false));
  field.bytes = settingOf(layers, "bytes") ?? "copy";
  field.maps = settingOf(layers, "maps") ?? "map";
  field.rejectsUnrecognized = element.type.kind === "enum" && settingOf(layers, "unknownFields") === "reject";
  field.convert = conversionOf(element, layers, out);
}
