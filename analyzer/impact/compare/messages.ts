// Compares two versions of a message, with its fields and oneofs.
import type { Field, Message } from "../../../generator/model/model.js";
import { lowerCamel } from "../../../runtime/wire/lower-camel.js";
import { type Change, changesOf, type Difference, optionsDifference, type Versions } from "./change.js";
import { typeText } from "./field-types.js";
import { fieldDifferences, isLegacyRequired, NOW_REFUSED, OLD_READERS_REFUSE } from "./fields.js";
import { Numbers } from "./numbers.js";
import { byNumber, byProtoName, pairUp } from "./pairs.js";

export function compareMessages(before: Message, after: Message, versions: Versions): Change[] {
  const numbers = new Numbers(before, after, versions);
  // By name first, or two fields that swapped their numbers would pass for two harmless renames.
  const { kept, removed, added } = pairUp(before.fields, after.fields, byProtoName, byNumber);
  return [
    ...changesOf(before, after, [numbers.released(), optionsDifference(before, after)]),
    ...compareOneofs(before, after),
    ...kept.flatMap(([old, field]) =>
      changesOf(old, field, [
        renamed(old, field),
        numbers.renumbered(old, field),
        ...fieldDifferences(old, field, versions),
      ]),
    ),
    ...removed.flatMap((field) =>
      changesOf(field, undefined, [
        numbers.removed(field, `The field ${declarationOf(field)} is gone.`),
        field.required && {
          kind: "removed",
          description: `It was required. ${OLD_READERS_REFUSE}`,
          breaksWire: isLegacyRequired(field, versions.before),
        },
      ]),
    ),
    ...added.flatMap((field) =>
      changesOf(undefined, field, [
        numbers.added(
          field,
          `A new ${field.oneof ? `case of ${field.oneof.protoName}` : "field"}: ${declarationOf(field)}.`,
        ),
        (field.required || isLegacyRequired(field, versions.after)) && REQUIRED_FROM_THE_START,
      ]),
    ),
  ];
}

const REQUIRED_FROM_THE_START: Difference = {
  kind: "added",
  description: `It is required. ${NOW_REFUSED}`,
  breaksWire: true,
};

function declarationOf(field: Field): string {
  return `${typeText(field)} ${field.protoName} = ${field.number}`;
}

function renamed(before: Field, after: Field): Difference | false {
  if (before.protoName === after.protoName) return false;
  const description = `It was called ${before.protoName}. Binary data is not affected, but JSON and text hold the name.`;
  const entryName = ({ protoName }: Field): string => lowerCamel(`_${protoName}`);
  if (before.cardinality !== "map" || after.cardinality !== "map" || entryName(before) === entryName(after)) {
    return { kind: "renamed", description, affectsUses: true };
  }
  const entries = "A map's entries are a message that is named after it, so buf breaking counts this as a new type.";
  return { kind: "renamed", description: `${description} ${entries}`, breaksWire: true, affectsUses: true };
}

/** A oneof is not on the wire. Its fields report that they moved. */
function compareOneofs(before: Message, after: Message): Change[] {
  const { kept, removed, added } = pairUp(before.oneofs, after.oneofs, byProtoName);
  return [
    ...kept.flatMap(([old, oneof]) =>
      changesOf(old, oneof, [
        old.required !== oneof.required && {
          kind: "changed",
          description: oneof.required ? `It became required. ${NOW_REFUSED}` : "It is no longer required.",
          breaksWire: oneof.required,
          affectsUses: true,
        },
        optionsDifference(old, oneof),
      ]),
    ),
    ...removed.flatMap((oneof) =>
      changesOf(oneof, undefined, [{ kind: "removed", description: "The oneof is gone.", affectsUses: true }]),
    ),
    ...added.flatMap((oneof) =>
      changesOf(undefined, oneof, [
        { kind: "added", description: "A new oneof." },
        oneof.required && REQUIRED_FROM_THE_START,
      ]),
    ),
  ];
}
