// Decides which fields of a sample get a value: one case of each oneof, and no field that would recurse for ever.
import { type Field, type Layout, layoutIn } from "../reflect/layout.js";

/** Where many types hold each other, the number of paths through them explodes. Such a sample is cut at a depth. */
const MAX_MESSAGES = 10_000;
/** Leaves room for required fields below it, within the 100 levels that `decode` takes by default. */
const MAX_DEPTH = 64;

const heights = /* @__PURE__ */ new WeakMap<Layout, number>();
const depthLimits = /* @__PURE__ */ new WeakMap<Layout, number>();

/** `ancestors` are the types of the messages above this one. */
export function fieldsToFill(layout: Layout, ancestors: readonly Layout[], depthLimit: number): Field[] {
  const canFill = ({ slot }: Field): boolean => {
    if (slot.kind !== "message") return true;
    const held = layoutIn(slot);
    const recurses = ancestors.length > 0 && (held === layout || ancestors.includes(held));
    return !recurses && ancestors.length < depthLimit && isBuildable(held);
  };
  return membersOf(layout).flatMap((choices) => {
    // The first case of a `Value` is null, which is its zero value.
    const preferred = layout.type.typeName === "google.protobuf.Value" ? choices.slice(2) : choices;
    return preferred.find(canFill) ?? (isRequired(choices) ? shallowest(choices) : []);
  });
}

/** Whether a finite message of this type exists. It does not if its required fields form a cycle. */
export function isBuildable(layout: Layout): boolean {
  return Number.isFinite(heightOf(layout));
}

/** How many levels of messages below the root a sample can fill without growing too large. */
export function depthLimitOf(root: Layout): number {
  let limit = depthLimits.get(root);
  if (limit === undefined) {
    limit = findDepthLimit(root);
    depthLimits.set(root, limit);
  }
  return limit;
}

function findDepthLimit(root: Layout): number {
  // Each path lists the types from the root to one message. The loop also visits what it adds, level by level.
  const paths: Layout[][] = [[root]];
  for (const path of paths) {
    const depth = path.length - 1;
    if (paths.length > MAX_MESSAGES || depth === MAX_DEPTH) return Math.max(depth, 1);
    const fields = fieldsToFill(path[depth] as Layout, path.slice(0, depth), MAX_DEPTH);
    for (const held of messagesIn(fields)) paths.push([...path, held]);
  }
  return MAX_DEPTH;
}

/** For each key of the message, the fields that can fill it: a field itself, or the cases of a oneof by number. */
function membersOf({ fields }: Layout): Field[][] {
  const members = new Map<string, Field[]>();
  for (const field of fields) if (!members.get(field.key)?.push(field)) members.set(field.key, [field]);
  return [...members.values()];
}

function isRequired([first]: readonly Field[]): boolean {
  return first?.cardinality === "singular" && !first.optional;
}

function messagesIn(fields: readonly Field[]): Layout[] {
  return fields.flatMap(({ slot }) => (slot.kind === "message" ? [layoutIn(slot)] : []));
}

/** Always choosing the case that needs the least nesting is what ends the recursion of a required oneof. */
function shallowest(choices: readonly Field[]): Field {
  return choices.reduce((best, field) => (heightIn(field) < heightIn(best) ? field : best));
}

function heightIn({ slot }: Field): number {
  return slot.kind === "message" ? heightOf(layoutIn(slot)) : 0;
}

/** The levels of messages in the smallest valid message of a type, itself included. */
function heightOf(layout: Layout): number {
  if (!heights.has(layout)) measureHeights(layout);
  return heights.get(layout) as number;
}

/** Starts every type that the root requires at infinity, and lowers the heights until none changes. */
function measureHeights(root: Layout): void {
  const reached = new Set([root]);
  const requiredIn = (layout: Layout): Field[][] => membersOf(layout).filter(isRequired);
  for (const layout of reached) for (const held of messagesIn(requiredIn(layout).flat())) reached.add(held);
  const unknown = [...reached].filter((layout) => !heights.has(layout));
  for (const layout of unknown) heights.set(layout, Number.POSITIVE_INFINITY);
  for (let changed = true; changed; ) {
    changed = false;
    for (const layout of unknown) {
      const height = 1 + Math.max(0, ...requiredIn(layout).map((choices) => heightIn(shallowest(choices))));
      changed ||= height !== heights.get(layout);
      heights.set(layout, height);
    }
  }
}
