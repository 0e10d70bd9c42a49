// Numbers are all that the wire knows of fields and enum values, so the two share their rules.
import type { Enum, EnumValue, Field, Message } from "../../../generator/model/model.js";
import type { Difference, Schemas, Versions } from "./change.js";

type Numbered = Field | EnumValue;
type Range = readonly [first: number, last: number];

/** The numbers of one message or enum, in both versions. */
export class Numbers {
  readonly #before: Numbering;
  readonly #after: Numbering;

  constructor(before: Message | Enum, after: Message | Enum, versions: Versions) {
    this.#before = numberingOf(before, versions.before);
    this.#after = numberingOf(after, versions.after);
  }

  added(member: Numbered, description: string): Difference {
    const danger = this.#dangerOfTaking(member);
    return { kind: "added", description: `${description}${danger}`, breaksWire: danger !== "" };
  }

  removed(member: Numbered, description: string): Difference {
    const danger = this.#dangerOfLeaving(member);
    return { kind: "removed", description: `${description}${danger}`, breaksWire: danger !== "", affectsUses: true };
  }

  renumbered(before: Numbered, after: Numbered): Difference | false {
    if (before.number === after.number) return false;
    const danger = this.#dangerOfTaking(after) || this.#dangerOfLeaving(before);
    const effect = danger || " Values under the old number are no longer read.";
    const description = `Its number went from ${before.number} to ${after.number}.${effect}`;
    return { kind: "renumbered", description, breaksWire: danger !== "", affectsUses: true };
  }

  /** What the old version reserved and the new one does not. */
  released(): Difference | false {
    const { ranges, names } = this.#after;
    const freed = [
      ...this.#before.ranges
        .filter((range) => !covers(ranges, range))
        .map(([first, last]) => (first === last ? `${first}` : `${first} to ${last}`)),
      ...this.#before.names.filter((name) => !names.includes(name)).map((name) => JSON.stringify(name)),
    ];
    const description = `It no longer reserves ${freed.join(", ")}, which old data may still hold.`;
    return freed.length > 0 && { kind: "changed", description, breaksWire: true };
  }

  #dangerOfTaking({ number, protoName }: Numbered): string {
    if (covers(this.#before.ranges, [number, number])) return ` The number ${number} was reserved.`;
    const owner = otherOwner(this.#before, this.#after, number);
    return owner ? ` What was written as ${owner} is now read as ${protoName}.` : "";
  }

  #dangerOfLeaving({ number, protoName }: Numbered): string {
    const heir = otherOwner(this.#after, this.#before, number);
    if (heir) return ` What was written as ${protoName} is now read as ${heir}.`;
    if (this.#after.byNumber.has(number) || covers(this.#after.ranges, [number, number])) return "";
    return ` The number ${number} is not reserved, so it could be given another meaning. Add "reserved ${number};".`;
  }
}

interface Numbering {
  /** An enum with aliases has several names for a number. */
  readonly byNumber: ReadonlyMap<number, readonly string[]>;
  readonly ranges: readonly Range[];
  readonly names: readonly string[];
}

function numberingOf(parent: Message | Enum, { registry }: Schemas): Numbering {
  const isMessage = parent.kind === "message";
  const byNumber = new Map<number, string[]>();
  for (const { number, protoName } of isMessage ? parent.fields : parent.values) {
    byNumber.set(number, [...(byNumber.get(number) ?? []), protoName]);
  }
  const proto = (isMessage ? registry.getMessage(parent.fullName) : registry.getEnum(parent.fullName))?.proto;
  // A message's range ends before `end`, and an enum's with it.
  const ranges = (proto?.reservedRange ?? []).map(({ start, end }): Range => [start, isMessage ? end - 1 : end]);
  return { byNumber, ranges: ranges.sort(([a], [b]) => a - b), names: proto?.reservedName ?? [] };
}

/** The name of a number in `version`, unless `other` has one of its names for it too, as happens with aliases. */
function otherOwner(version: Numbering, other: Numbering, number: number): string | undefined {
  const names = version.byNumber.get(number) ?? [];
  return names.some((name) => other.byNumber.get(number)?.includes(name)) ? undefined : names[0];
}

/** `ranges` must be sorted. */
function covers(ranges: readonly Range[], [first, last]: Range): boolean {
  return ranges.reduce((next, [start, end]) => (start <= next && next <= end ? end + 1 : next), first) > last;
}
