// Compares a new run with the `.proto` files that are there, since data may be stored in their form.
import { type DescEnum, type DescField, type DescMessage, ScalarType } from "@bufbuild/protobuf";
import { InputError } from "../../support/errors.js";
import { type History, localName } from "./history.js";
import { declaredType, typeNameOf } from "./proto.js";
import { type DerivedEnum, type DerivedField, type DerivedFile, type DerivedMessage, hasZeroValue } from "./schema.js";
import { valueName } from "./spelling.js";

/** A field or an enum value, with all that decides how stored data is read. */
interface Member {
  readonly name: string;
  readonly number: number;
  /** Empty for an enum value. */
  readonly type: string;
}

type DerivedType = DerivedMessage | DerivedEnum;
type Range = [from: number, to: number];

/** Fails where stored data would be misread, and reserves what was removed. Returns warnings. */
export function evolve(files: readonly DerivedFile[], before: History): string[] {
  const problems: string[] = [];
  const warnings = vanished(files, before);
  for (const type of files.flatMap(({ types }) => types)) {
    const previous = before.get(type.name);
    if (previous === undefined) continue;
    const [wasKind, kind] = [kindOf(previous), type.kind === "message" && type.oneof ? "union" : type.kind];
    if (wasKind !== kind) {
      problems.push(`${type.place}: ${type.name} would be retyped from ${wasKind} to ${kind}. Give it a new name.`);
      continue;
    }
    const was = previous.kind === "enum" ? oldValues(previous) : previous.fields.map(oldField);
    const now =
      type.kind === "enum"
        ? type.values.map((value) => ({ place: type.place, ...value, type: "" }))
        : type.fields.map(newField);
    // An enum's ranges include their end, and a message's do not.
    const reserved = previous.proto.reservedRange.map(
      ({ start, end }): Range => [start, type.kind === "enum" ? end : end - 1],
    );
    for (const member of now) {
      const conflict = conflictOf(member, was, reserved, type);
      if (conflict) problems.push(`${member.place}: ${type.name}.${member.name} ${conflict}`);
    }
    const gone = was.filter(({ number }) => !now.some((member) => member.number === number));
    const zero = gone.find(({ number }) => number === 0);
    if (zero && type.kind === "enum") type.removedZero = zero.name;
    const removed = gone.filter((member) => member !== zero);
    const names = new Set([...previous.proto.reservedName, ...removed.map(({ name }) => name)]);
    type.reserved.numbers = [...reserved, ...removed.map(({ number }): Range => [number, number])];
    type.reserved.names = [...names].filter((name) => !now.some((member) => member.name === name));
    if (type.kind === "message" && previous.kind === "message" && kind !== "union") {
      warnings.push(...type.fields.flatMap((field) => presenceWarning(field, previous) ?? []));
    } else {
      const wasGoneBefore = previous.kind === "enum" && previous.values[0]?.deprecated;
      for (const { name } of wasGoneBefore ? removed : gone) {
        warnings.push(`${type.place}: ${name} is gone, so data that was stored with it no longer decodes.`);
      }
    }
  }
  if (problems.length > 0) {
    throw new InputError(`${problems.join("\n")}\nNothing was written, since stored data would be misread.`);
  }
  return warnings;
}

function kindOf(type: DescMessage | DescEnum): string {
  return type.kind === "message" && type.oneofs.length > 0 ? "union" : type.kind;
}

/** Without an `UNSPECIFIED` that is 0. Most enums only have it because proto3 demands a zero, and no data holds it. */
function oldValues({ name: enumName, values }: DescEnum): Member[] {
  return values
    .filter(({ name, number }) => number !== 0 || name !== valueName(enumName, "unspecified"))
    .map(({ name, number }) => ({ name, number, type: "" }));
}

/** A renamed type cannot be told from a new one, so its numbers cannot be checked. */
function vanished(files: readonly DerivedFile[], before: History): string[] {
  const names = new Set(files.flatMap(({ types }) => types.map(({ name }) => name)));
  return [...before]
    .filter(([name, type]) => !names.has(name) && !type.parent && files.some(({ stem }) => stem === type.file.name))
    .map(
      ([name, { file }]) =>
        `${file.proto.name}: ${name} is no longer derived. If it was renamed, see that its numbers are the same.`,
    );
}

function conflictOf(
  { name, number, type }: Member,
  was: readonly Member[],
  reserved: readonly Range[],
  owner: DerivedType,
): string | undefined {
  const same = was.find((member) => member.name === name);
  const user = was.find((member) => member.number === number);
  const isNumeric = owner.kind === "enum" && typeof owner.values[0]?.literal === "number";
  const numbered = (given: number): string => (isNumeric ? `\`= ${given}\`` : `/** @tag ${given} */`);
  const free = Math.max(0, ...was.map((member) => member.number), ...reserved.map(([, to]) => to)) + 1;
  const fresh = `Give it a new number, with ${numbered(free)}`;
  if (same && same.number !== number) {
    return `would be renumbered from ${same.number} to ${number}. Keep its number, with ${numbered(same.number)}.`;
  }
  if (same)
    return same.type === type
      ? undefined
      : `would be retyped from ${same.type} to ${type}. Add a new field in its place; or, if the type is only renamed, rename it in the .proto too.`;
  if (user)
    return `would reuse the number ${number} of ${user.name}. ${fresh}; or, if it is only renamed, rename it in the .proto too.`;
  return reserved.some(([from, to]) => from <= number && number <= to)
    ? `would reuse the reserved number ${number}. ${fresh}.`
    : undefined;
}

/** A scalar that old data lacks reads as zero, but there is no such value for an object, a date or a literal. */
function presenceWarning(field: DerivedField, previous: DescMessage): string | undefined {
  const { place, key, presence, container } = field;
  const old = previous.fields.find(({ name }) => name === field.name);
  const isOptional = presence !== "always";
  if (container !== "value" || isOptional === (old?.proto.proto3Optional ?? true)) return undefined;
  if (!hasZeroValue(field)) {
    const change = old ? "is no longer optional" : "is new and not optional";
    return isOptional ? undefined : `${place}: ${key} ${change}, so data that was stored without it no longer decodes.`;
  }
  if (isOptional)
    return `${place}: ${key} is now optional, so a zero, false or empty value stored before reads as absent.`;
  return (
    old && `${place}: ${key} is no longer optional, so where stored data lacks it, it reads as zero, false or empty.`
  );
}

function newField({ name, number, place, container, mapKey, value }: DerivedField): Member & { place: string } {
  return { name, number, place, type: declaredType(typeNameOf(value), container === "array", mapKey) };
}

function oldField(field: DescField): Member {
  const scalar = (type: ScalarType): string => ScalarType[type].toLowerCase();
  const value = field.scalar
    ? scalar(field.scalar)
    : localName((field.message ?? field.enum) as DescMessage | DescEnum);
  const mapKey = field.fieldKind === "map" ? scalar(field.mapKey) : undefined;
  return { name: field.name, number: field.number, type: declaredType(value, field.fieldKind === "list", mapKey) };
}
