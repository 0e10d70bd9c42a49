import { clone } from "../clone.js";
import { blank, finish, store } from "../reflect/build.js";
import { asMessage } from "../reflect/descent.js";
import { type Field, type Layout, layoutIn, layoutOf, type Message, type MessageSlot } from "../reflect/layout.js";
import { at, atKey } from "../reflect/place.js";
import { isDefault, wireValueOf } from "../reflect/values.js";
import { DecodeError } from "../wire/errors.js";
import { explain, fault } from "../wire/fault.js";
import type { MessageType } from "../wire/message-type.js";
import { resolvePath } from "./paths.js";

/** The paths of a mask as a tree. A child's key is a `Field`, the key of a map's entry, or `EACH`. */
interface Selection {
  /** Whether a path ends here, which replaces the whole value. */
  isWhole: boolean;
  readonly children: Map<unknown, Selection>;
}

const EACH = /* @__PURE__ */ Symbol("*");

/**
 * A new message: `target`, with the fields that `mask` names replaced by those of `source`, as in an update by AIP-134.
 * The path `*` replaces all, and a mask of `undefined` stands for the fields that `source` has set. The result shares
 * nothing with either input.
 *
 * Throws a `DecodeError` with the code `"fieldMask"` for a path that names no field, and with the code `"required"` if
 * the result would lack a required field.
 */
export function applyFieldMask<T>(
  type: MessageType<T>,
  target: NoInfer<T>,
  source: NoInfer<T>,
  mask: { readonly paths: readonly string[] } | undefined,
): T {
  let merged: unknown;
  try {
    const layout = layoutOf(type);
    const [kept, given] = [asMessage(target), asMessage(source)];
    const selection = select(layout, mask === undefined ? populatedPaths(layout, given) : mask?.paths);
    merged = selection.isWhole ? given : mergeMessage(layout, [selection], kept, given);
  } catch (error) {
    throw explain(DecodeError, type, error);
  }
  return clone(type, merged as T);
}

function populatedPaths({ fields }: Layout, message: Message): string[] {
  const populated = fields.filter((field) => {
    const wire = wireValueOf(field, message);
    return wire !== undefined && !isDefault(field, wire);
  });
  return populated.map(({ info }) => info.protoName);
}

function select(layout: Layout, paths: unknown): Selection {
  if (!Array.isArray(paths))
    throw fault(0, "the mask must be a FieldMask, with an array of paths", { code: "fieldMask" });
  const root: Selection = { isWhole: false, children: new Map() };
  for (const path of paths) {
    const steps = resolvePath(layout, path, "protoName");
    // `items.*` is all of `items`.
    if (steps.at(-1)?.kind === "each") steps.pop();
    let node = root;
    for (const step of steps) {
      const key = step.kind === "field" ? step.field : step.kind === "entry" ? step.key : EACH;
      const child: Selection = node.children.get(key) ?? { isWhole: false, children: new Map() };
      node.children.set(key, child);
      node = child;
    }
    node.isWhole = true;
  }
  return root;
}

/** A value can lie in several selections at once, as under `prices.*.amount` and `prices.EUR.note`. */
function below(selections: readonly Selection[], ...keys: unknown[]): Selection[] {
  return selections.flatMap(({ children }) => keys.flatMap((key) => children.get(key) ?? []));
}

/** An unset message counts as one whose fields are all unset. The result still shares its parts with the inputs. */
function mergeMessage(layout: Layout, selections: readonly Selection[], target?: Message, source?: Message): Message {
  const chosen = new Map<string, readonly [Field, unknown]>();
  for (const field of layout.fields) {
    const inner = below(selections, field);
    const kept = target && wireValueOf(field, target);
    const given = inner.length > 0 && source ? wireValueOf(field, source) : undefined;
    try {
      const wire = inner.length > 0 ? mergeField(field, inner, kept, given) : kept;
      // In a oneof, the case that the source gives displaces the target's.
      if (wire !== undefined && (given !== undefined || !chosen.has(field.key))) chosen.set(field.key, [field, wire]);
    } catch (error) {
      throw at(error, field.number);
    }
  }
  const message = blank(layout);
  for (const [field, wire] of chosen.values()) store(field, message, wire);
  if (target?.$unknown !== undefined) message.$unknown = target.$unknown;
  return finish(layout, message);
}

function mergeField(field: Field, selections: readonly Selection[], target: unknown, source: unknown): unknown {
  if (field.cardinality === "singular" || selections.some(({ isWhole }) => isWhole)) {
    return mergeValue(field, selections, target, source);
  }
  if (field.cardinality === "list") return mergeList(field, selections, target as unknown[], source as unknown[]);
  return mergeMap(field, selections, target as Map<unknown, unknown>, source as Map<unknown, unknown>);
}

function mergeValue({ slot }: Field, selections: readonly Selection[], target: unknown, source: unknown): unknown {
  if (selections.some(({ isWhole }) => isWhole)) return source;
  if (target === undefined && source === undefined) return undefined;
  const [kept, given] = [target, source].map((value) => (value === undefined ? undefined : asMessage(value)));
  return mergeMessage(layoutIn(slot as MessageSlot), selections, kept, given);
}

function mergeElement(field: Field, selections: Selection[], key: unknown, target: unknown, source: unknown): unknown {
  try {
    return mergeValue(field, selections, target, source);
  } catch (error) {
    throw atKey(error, key);
  }
}

/** Elements are paired by index. With different lengths, nothing says which belong together. */
function mergeList(
  field: Field,
  selections: readonly Selection[],
  target: unknown[] = [],
  source: unknown[] = [],
): unknown[] {
  if (target.length !== source.length) {
    const lengths = `the target has ${target.length} elements and the source ${source.length}`;
    throw fault(0, `the field mask's "*" needs lists of one length, but ${lengths}`, { code: "fieldMask" });
  }
  return target.map((element, index) => mergeElement(field, below(selections, EACH), index, element, source[index]));
}

function mergeMap(
  field: Field,
  selections: readonly Selection[],
  target: ReadonlyMap<unknown, unknown> = new Map(),
  source: ReadonlyMap<unknown, unknown> = new Map(),
): Map<unknown, unknown> {
  const merged = new Map(target);
  for (const key of new Set([...target.keys(), ...source.keys()])) {
    const inner = below(selections, key, EACH);
    if (inner.length === 0) continue;
    const value = mergeElement(field, inner, key, target.get(key), source.get(key));
    if (value === undefined) merged.delete(key);
    else merged.set(key, value);
  }
  return merged;
}
