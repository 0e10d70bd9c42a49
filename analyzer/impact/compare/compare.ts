// Lists every change between two versions of the schemas.
import { WELL_KNOWN_FILES } from "../../../generator/load/bundled.js";
import type { Enum, Extension, File, Message, Service } from "../../../generator/model/model.js";
import { compareText } from "../../../support/paths.js";
import { type Change, changesOf, optionsDifference, type Schemas, type Versions } from "./change.js";
import { compareEnums } from "./enums.js";
import { fieldDifferences } from "./fields.js";
import { compareMessages } from "./messages.js";
import { byFullName, pairUp } from "./pairs.js";
import { compareServices } from "./services.js";

type Declaration = Message | Enum | Service | Extension;

/** Sorted by element. Declarations are matched by full name, so one that only moved to another file is no change. */
export function compareSchemas(versions: Versions): Change[] {
  const { before, after } = versions;
  const compare = <T extends Declaration>(
    declarationsOf: (file: File) => readonly T[],
    compareKept: (before: T, after: T, versions: Versions) => Change[],
    ...keys: ((declaration: T) => unknown)[]
  ): Change[] => {
    const all = (schemas: Schemas): T[] => filesOf(schemas).flatMap(declarationsOf);
    const { kept, removed, added } = pairUp(all(before), all(after), byFullName, ...keys);
    // A file that is only imported comes and goes with an `import` line, and its declarations did not change.
    return [
      ...kept.flatMap(([old, current]) => compareKept(old, current, versions)),
      ...removed.filter(({ file }) => before.inputs.has(file.fullName)).flatMap(removal),
      ...added.filter(({ file }) => after.inputs.has(file.fullName)).flatMap(addition),
    ];
  };
  const extensions = filesOf(before).flatMap((file) => file.extensions);
  return [
    ...pairUp(filesOf(before), filesOf(after), byFullName).kept.flatMap(([old, file]) => compareFiles(old, file)),
    ...compare((file) => file.messages, compareMessages),
    ...compare((file) => file.enums, compareEnums),
    ...compare((file) => file.services, compareServices),
    ...compare(
      (file) => file.extensions,
      (old, extension) => compareExtensions(old, extension, extensions, versions),
      slotOf,
    ),
  ].sort((a, b) => compareText(a.element, b.element));
}

/** The well-known files differ with the version of protoc that built a descriptor set, which is no change of the user's. */
function filesOf({ files }: Schemas): File[] {
  return files.filter(({ fullName }) => !WELL_KNOWN_FILES.has(fullName));
}

function addition(declaration: Declaration): Change[] {
  return changesOf(undefined, declaration, [{ kind: "added", description: `A new ${declaration.kind}.` }]);
}

function removal(declaration: Declaration): Change[] {
  if (declaration.kind === "service") return compareServices(declaration, undefined);
  return changesOf(declaration, undefined, [{ kind: "removed", description: `The ${declaration.kind} is gone.` }]);
}

function compareFiles(before: File, after: File): Change[] {
  return changesOf(before, after, [
    before.package !== after.package && {
      kind: "changed",
      description: `Its package went from "${before.package}" to "${after.package}", which is part of every rpc's path and every Any.`,
      breaksWire: true,
    },
    before.edition !== after.edition && {
      kind: "changed",
      description: `It went from ${before.edition} to ${after.edition}.`,
    },
    optionsDifference(before, after),
  ]);
}

function slotOf({ extendee, number }: Extension): string {
  return `${number} of ${extendee.fullName}`;
}

function compareExtensions(
  before: Extension,
  after: Extension,
  old: readonly Extension[],
  versions: Versions,
): Change[] {
  const hasMoved = slotOf(before) !== slotOf(after);
  const predecessor = hasMoved ? old.find((other) => slotOf(other) === slotOf(after)) : undefined;
  const effect = predecessor
    ? `What was written as ${predecessor.fullName} is now read as this.`
    : "Values under the old number are no longer read.";
  return changesOf(before, after, [
    before.fullName !== after.fullName && { kind: "renamed", description: `It was called ${before.fullName}.` },
    hasMoved && {
      kind: "renumbered",
      description: `It went from ${slotOf(before)} to ${slotOf(after)}. ${effect}`,
      breaksWire: predecessor !== undefined,
      affectsUses: true,
    },
    ...fieldDifferences(before, after, versions),
  ]);
}
