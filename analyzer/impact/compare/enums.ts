// Compares two versions of an enum, with its values.
import type { Enum, EnumValue } from "../../../generator/model/model.js";
import { type Change, changesOf, optionsDifference, type Versions } from "./change.js";
import { Numbers } from "./numbers.js";
import { byNumber, byProtoName, pairUp } from "./pairs.js";

export function compareEnums(before: Enum, after: Enum, versions: Versions): Change[] {
  const numbers = new Numbers(before, after, versions);
  const { kept, removed, added } = pairUp(before.values, after.values, byProtoName, byNumber);
  return [
    ...changesOf(before, after, [
      numbers.released(),
      before.open !== after.open && {
        kind: "changed",
        description: `A field of it can ${after.open ? "now" : "no longer"} hold a number that has no name.`,
      },
      optionsDifference(before, after),
    ]),
    ...kept.flatMap(([old, value]) =>
      changesOf(old, value, [
        old.protoName !== value.protoName && {
          kind: "renamed",
          description: `It was called ${old.protoName}. Binary data is not affected, but JSON and text hold the name.`,
          affectsUses: true,
        },
        numbers.renumbered(old, value),
        old.number === value.number &&
          old.protoName === value.protoName &&
          isDecoded(old) !== isDecoded(value) && {
            kind: "changed",
            description: `decode ${isDecoded(value) ? "now" : "no longer"} returns this name, since it returns the first of a number's aliases.`,
            affectsUses: true,
          },
        optionsDifference(old, value),
      ]),
    ),
    ...removed.flatMap((value) =>
      changesOf(value, undefined, [numbers.removed(value, `The value ${value.protoName} = ${value.number} is gone.`)]),
    ),
    ...added.flatMap((value) =>
      changesOf(undefined, value, [numbers.added(value, `A new value: ${value.protoName} = ${value.number}.`)]),
    ),
  ];
}

function isDecoded(value: EnumValue): boolean {
  return value.parent.values.find(({ number }) => number === value.number) === value;
}
