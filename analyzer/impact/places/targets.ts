// Turns the changes of the schemas into the things to look for in the code.
import type {
  Element,
  Enum,
  EnumValue,
  Extension,
  Field,
  Message,
  Method,
  Oneof,
} from "../../../generator/model/model.js";
import { elementsOf } from "../../../generator/model/tree.js";
import type { Change, Schemas, Versions } from "../compare/change.js";
import type { Naming } from "./naming.js";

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

/** What the code may still use. It is named as it was, since that is how the code knows it. */
export type Used<T> = { readonly change: Change } & T;

/** What is new can be forgotten by the code, and what is `used` may no longer mean what the code expects. */
export interface Targets {
  readonly newKeys: NewKey[];
  readonly newChoices: Choice[];
  readonly usedKeys: Used<{ readonly message: string; readonly key: string }>[];
  readonly usedChoices: Choice[];
  readonly usedMethods: Used<{ readonly element: Method }>[];
  readonly usedExtensions: Used<{ readonly element: Extension }>[];
}

export function targetsOf(changes: readonly Change[], versions: Versions, naming: Naming): Targets {
  const targets: Targets = {
    newKeys: [],
    newChoices: [],
    usedKeys: [],
    usedChoices: [],
    usedMethods: [],
    usedExtensions: [],
  };
  const [previous, current] = [byFullName(versions.before), byFullName(versions.after)];
  const { keyOf, hasFlatOneofs } = naming;
  const oneofOf = (element: Element | undefined): Oneof | undefined =>
    element?.kind === "field" && !hasFlatOneofs ? element.oneof : undefined;
  const isKey = (element: Element | undefined): element is Field | Oneof =>
    element?.kind === "field" ? !oneofOf(element) : element?.kind === "oneof" && !hasFlatOneofs;
  const keysOf = (message: Message): string[] => (hasFlatOneofs ? message.fields : message.members).map(keyOf);

  const choicesOf = (change: Change, element: Element): Choice[] => {
    if (element.kind !== "enumValue" && element.kind !== "field") return [];
    const among = element.kind === "enumValue" ? element.parent : oneofOf(element);
    if (!among) return [];
    const now = current.get(among.fullName);
    const text = element.kind === "field" ? element.name : element.protoName;
    return [{ change, text, element, among: now?.kind === among.kind ? (now as Enum | Oneof) : among }];
  };
  const newKeyOf = (change: Change, member: Field | Oneof): NewKey => {
    const old = previous.get(member.parent.fullName);
    const had = new Set(old?.kind === "message" ? keysOf(old) : []);
    const [key, keys] = [keyOf(member), keysOf(member.parent)];
    const oldKeys = new Set(keys.filter((one) => one !== key && had.has(one)));
    return { change, message: member.parent.fullName, key, oldKeys, allKeys: new Set([...had, ...keys]) };
  };

  for (const change of changes) {
    const { before, after, kind } = change;
    const hasMoved = kind === "changed" && oneofOf(before)?.protoName !== oneofOf(after)?.protoName;
    if (after && (kind === "added" || hasMoved)) {
      targets.newChoices.push(...choicesOf(change, after));
      if (isKey(after)) targets.newKeys.push(newKeyOf(change, after));
    }
    // `gift_wrap` and `giftWrap` are the same key.
    const keptKey = kind === "renamed" && isKey(before) && isKey(after) && keyOf(before) === keyOf(after);
    if (!before || !change.affectsUses || keptKey) continue;
    targets.usedChoices.push(...choicesOf(change, before));
    if (before.kind === "method") targets.usedMethods.push({ change, element: before });
    if (before.kind === "extension") targets.usedExtensions.push({ change, element: before });
    if (isKey(before)) targets.usedKeys.push({ change, message: before.parent.fullName, key: keyOf(before) });
  }
  return targets;
}

/** The changes that the targets come from. */
export function changesIn(targets: Partial<Targets>): Change[] {
  return [...new Set(Object.values(targets).flatMap((list) => list.map(({ change }) => change)))];
}

function byFullName({ files }: Schemas): Map<string, Element> {
  return new Map(files.flatMap(elementsOf).map((element) => [element.fullName, element]));
}
