// Turns the changes of the schemas into the things to look for in the code.
import type { Element, Enum, EnumValue, Field, Method, Oneof } from "../../../generator/model/model.js";
import type { Change } from "../compare/change.js";

/** A key that a message's type did not have. */
export interface NewKey {
  readonly change: Change;
  /** The message's full name. */
  readonly message: string;
  readonly key: string;
  /** The keys that it had before, and still has. */
  readonly oldKeys: ReadonlySet<string>;
  /** Every key that it has or had. */
  readonly allKeys: ReadonlySet<string>;
}

/** One alternative of an enum or a oneof, by the string that stands for it in TypeScript. */
export interface Choice {
  readonly change: Change;
  readonly text: string;
  /** In the new schema, if it is still there. */
  readonly among: Enum | Oneof;
  readonly element: EnumValue | Field;
}

export interface Used<T> {
  readonly change: Change;
  /** As it was, since that is how the code names it. */
  readonly element: T;
}

export interface Targets {
  readonly newKeys: NewKey[];
  readonly newChoices: Choice[];
  readonly usedKeys: Used<Field | Oneof>[];
  readonly usedChoices: Choice[];
  readonly usedMethods: Used<Method>[];
  readonly usedExtensions: Used<Element & { kind: "extension" }>[];
}

/** `current` finds an element of the new schemas by its full name, and `previous` one of the old. */
export function targetsOf(
  changes: readonly Change[],
  previous: ReadonlyMap<string, Element>,
  current: ReadonlyMap<string, Element>,
): Targets {
  const targets: Targets = {
    newKeys: [],
    newChoices: [],
    usedKeys: [],
    usedChoices: [],
    usedMethods: [],
    usedExtensions: [],
  };
  const choice = (change: Change, element: EnumValue | Field, among: Enum | Oneof): Choice => {
    const now = current.get(among.fullName);
    const text = element.kind === "field" ? element.name : element.protoName;
    return { change, text, element, among: now?.kind === among.kind ? (now as Enum | Oneof) : among };
  };
  const addKey = (change: Change, { parent, name: key }: Field | Oneof): void => {
    const old = previous.get(parent.fullName);
    const had = new Set(old?.kind === "message" ? old.members.map(({ name }) => name) : []);
    const keys = parent.members.map(({ name }) => name);
    const oldKeys = new Set(keys.filter((name) => name !== key && had.has(name)));
    targets.newKeys.push({ change, message: parent.fullName, key, oldKeys, allKeys: new Set([...had, ...keys]) });
  };

  for (const change of changes) {
    const { before, after, kind } = change;
    const hasMoved = kind === "changed" && oneofOf(before)?.protoName !== oneofOf(after)?.protoName;
    if (after && (kind === "added" || hasMoved)) {
      const oneof = oneofOf(after);
      if (after.kind === "enumValue") targets.newChoices.push(choice(change, after, after.parent));
      else if (after.kind === "field" && oneof) targets.newChoices.push(choice(change, after, oneof));
      else if (after.kind === "field" || after.kind === "oneof") addKey(change, after);
    }
    // `gift_wrap` and `giftWrap` are the same key.
    const keptName = kind === "renamed" && before?.kind === "field" && before.name === after?.name;
    if (!before || !change.affectsUses || keptName) continue;
    const oneof = oneofOf(before);
    if (before.kind === "enumValue") targets.usedChoices.push(choice(change, before, before.parent));
    else if (before.kind === "field" && oneof) targets.usedChoices.push(choice(change, before, oneof));
    else if (before.kind === "field" || before.kind === "oneof") targets.usedKeys.push({ change, element: before });
    else if (before.kind === "method") targets.usedMethods.push({ change, element: before });
    else if (before.kind === "extension") targets.usedExtensions.push({ change, element: before });
  }
  return targets;
}

function oneofOf(element: Element | undefined): Oneof | undefined {
  return element?.kind === "field" ? element.oneof : undefined;
}
