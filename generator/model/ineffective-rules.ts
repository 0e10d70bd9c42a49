// A rule can match something and still change nothing, as `int64` does on a string.
import type { Rule, Settings } from "../settings/schema.js";
import { matchKind } from "./layers.js";
import type { Element, Extension, Field } from "./model.js";

type Affected = readonly [isAffected: (element: Element) => boolean, described: string];

const isField = (element: Element): element is Field | Extension => "cardinality" in element;

/** The scalar types of a field's key and value, looking inside a wrapper that is unwrapped. */
function scalarsOf(element: Element): (string | undefined)[] {
  if (!isField(element)) return [];
  const { type, mapKey, convert } = element;
  if (type.kind === "message" && convert === "unwrap") return [mapKey, ...type.message.fields.flatMap(scalarsOf)];
  return [mapKey, type.kind === "scalar" ? type.scalar : undefined];
}

const AFFECTED: Partial<Record<keyof Settings, Affected>> = {
  int64: [(element) => scalarsOf(element).some((scalar) => scalar?.endsWith("64")), "64-bit integer field"],
  bytes: [(element) => scalarsOf(element).includes("bytes"), "bytes field"],
  maps: [(element) => isField(element) && element.cardinality === "map", "map field"],
  omittable: [(element) => element.kind === "field" && element.hasPresence, "key that may be undefined"],
  enumPrefix: [({ kind }) => kind === "enumValue", "enum"],
  typeUrlDomain: [({ kind }) => kind === "message", "message"],
  thirdParty: [({ kind }) => kind === "message", "message"],
  unknownFields: [
    (element) => element.kind === "message" || (isField(element) && element.type.kind === "enum"),
    "message or enum field",
  ],
};

/** These belong to the fields that hold an enum, so a rule that matches only the enum misses them. */
const FOR_FIELDS = [
  "unknownFields",
  "required",
  "omittable",
  "fieldBehavior",
  "int64",
  "bytes",
  "maps",
  "redact",
  "convert",
] as const;

/** A warning for each setting that changes nothing in a rule that matches only enums, or only fields. */
export function ineffectiveRules(rules: readonly Rule[], own: readonly Element[]): string[] {
  return rules.flatMap((rule, index) => {
    const settings = Object.entries(AFFECTED).filter(([key]) => rule[key as keyof Settings] !== undefined);
    const forFields = FOR_FIELDS.filter((key) => rule[key] !== undefined);
    const matched = settings.length + forFields.length === 0 ? [] : own.filter((element) => matchKind(rule, element));
    if (matched[0]?.kind === "enum" && matched.every(({ kind }) => kind === "enum" || kind === "enumValue")) {
      const hint = `To aim at the fields that hold it, write type: ".${matched[0].fullName}".`;
      return forFields.map((key) => `rules[${index}]: \`${key}\` has no effect on an enum. ${hint}`);
    }
    // A rule for a whole package or message may be meant for fields that are yet to be added.
    if (matched.length === 0 || !matched.every(isField)) return [];
    const hint = rule.type === undefined ? "" : ' "type" aims at fields; "match" aims at the type itself.';
    return settings
      .filter(([, [isAffected]]) => !matched.some(isAffected))
      .map(
        ([key, [, described]]) => `rules[${index}]: \`${key}\` has no effect: the rule matches no ${described}.${hint}`,
      );
  });
}
