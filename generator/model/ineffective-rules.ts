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

/** What each setting can change. `undefined` stands for a setting that is never reported. */
const AFFECTED: Record<keyof Settings, Affected | undefined> = {
  required: undefined,
  fieldBehavior: undefined,
  comments: undefined,
  redact: undefined,
  tags: undefined,
  convert: undefined,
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

/** Whether a setting belongs to the fields that hold an enum, so that a rule which matches only the enum misses it. */
const IS_FOR_FIELDS: Record<keyof Settings, boolean> = {
  unknownFields: true,
  required: true,
  omittable: true,
  fieldBehavior: true,
  int64: true,
  bytes: true,
  maps: true,
  redact: true,
  convert: true,
  enumPrefix: false,
  comments: false,
  typeUrlDomain: false,
  thirdParty: false,
  tags: false,
};

/** A warning for each setting that changes nothing in a rule that matches only enums, or only fields. */
export function ineffectiveRules(rules: readonly Rule[], own: readonly Element[]): string[] {
  return rules.flatMap((rule, index) => {
    const keys = (Object.keys(IS_FOR_FIELDS) as (keyof Settings)[]).filter((key) => rule[key] !== undefined);
    const matched = own.filter((element) => matchKind(rule, element));
    if (matched[0]?.kind === "enum" && matched.every(({ kind }) => kind === "enum" || kind === "enumValue")) {
      const hint = `To aim at the fields that hold it, write type: ".${matched[0].fullName}".`;
      return keys
        .filter((key) => IS_FOR_FIELDS[key])
        .map((key) => `rules[${index}]: \`${key}\` has no effect on an enum. ${hint}`);
    }
    // A rule for a whole package or message may be meant for fields that are yet to be added.
    if (matched.length === 0 || !matched.every(isField)) return [];
    const hint = rule.type === undefined ? "" : ' "type" aims at fields; "match" aims at the type itself.';
    return keys.flatMap((key) => {
      const [isAffected, described] = AFFECTED[key] ?? [];
      if (isAffected === undefined || matched.some(isAffected)) return [];
      return `rules[${index}]: \`${key}\` has no effect: the rule matches no ${described}.${hint}`;
    });
  });
}
