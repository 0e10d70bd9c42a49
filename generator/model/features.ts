// The features of protobuf editions that bear on generated code. proto2 and proto3 are two sets of defaults for them.
import { InputError } from "../../support/errors.js";
import type { descriptor } from "./descriptors.js";

type Used = "fieldPresence" | "enumType" | "repeatedFieldEncoding" | "utf8Validation" | "messageEncoding";

/** What holds for one element, after it has inherited from those around it. */
export type Features = { readonly [Name in Used]: NonNullable<descriptor.FeatureSet[Name]> };

const EDITION_2023: Features = {
  fieldPresence: "EXPLICIT",
  enumType: "OPEN",
  repeatedFieldEncoding: "PACKED",
  utf8Validation: "VERIFY",
  messageEncoding: "LENGTH_PREFIXED",
};

const DEFAULTS = new Map<string, Features>([
  ["proto2", { ...EDITION_2023, enumType: "CLOSED", repeatedFieldEncoding: "EXPANDED", utf8Validation: "NONE" }],
  ["proto3", { ...EDITION_2023, fieldPresence: "IMPLICIT" }],
  ["2023", EDITION_2023],
  ["2024", EDITION_2023],
  ["2026", EDITION_2023],
]);

/** protoc's own tests use "unstable" for whichever edition is newest. */
const NEWEST = "2026";

/** The file's edition as the model names it, and the features that hold at its top. */
export function editionOf({ name, syntax, edition, options }: descriptor.FileDescriptorProto): [string, Features] {
  const stated = syntax === "editions" ? edition?.replace("EDITION_", "").toLowerCase() : syntax || "proto2";
  const resolved = stated === "unstable" ? NEWEST : (stated ?? "");
  const defaults = DEFAULTS.get(resolved);
  if (defaults === undefined) {
    throw new InputError(
      `${name}: unsupported edition. The newest that this version of strictproto knows is ${NEWEST}.`,
    );
  }
  return [resolved, inherit(defaults, options)];
}

/** The features of an element with these options, inside one with the features `outer`. */
export function inherit(
  outer: Features,
  options: { readonly features: descriptor.FeatureSet | undefined } | undefined,
): Features {
  const own = options?.features;
  if (own === undefined) return outer;
  return {
    fieldPresence: own.fieldPresence ?? outer.fieldPresence,
    enumType: own.enumType ?? outer.enumType,
    repeatedFieldEncoding: own.repeatedFieldEncoding ?? outer.repeatedFieldEncoding,
    utf8Validation: own.utf8Validation ?? outer.utf8Validation,
    messageEncoding: own.messageEncoding ?? outer.messageEncoding,
  };
}
