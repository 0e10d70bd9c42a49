// A singular message field may occur many times, and its parts then merge. That is rare, so generated code does not
// handle it. This rewrites such input to hold each message once, which also lets required fields and converters see
// only finished values.
import { tableOf } from "./enum.js";
import { Reader } from "./reader.js";
import { type AnyEnumType, type AnyMessageType, type FieldRow, isMessageType } from "./table.js";
import { END_GROUP, START_GROUP, wireTypeOf } from "./wire-type.js";
import { Writer } from "./writer.js";

interface Node {
  readonly tag: number;
  /** Ranges of the input, and nested messages. */
  parts: ([start: number, end: number] | Node)[];
  /** The message that a later occurrence joins: by field number, or by the name of its oneof. */
  readonly open: Map<number | string, Node>;
  replaced?: boolean;
}

/** Gives `undefined` when there is nothing to merge. */
export function mergeOccurrences(root: AnyMessageType, input: Uint8Array, maxDepth: number): Uint8Array | undefined {
  const reader = new Reader(input, maxDepth);
  const tables = new Map<unknown, Map<number, FieldRow>>();
  let changed = false;

  function gather(node: Node, owner: AnyMessageType | FieldRow): void {
    const rows = tables.get(owner) ?? rowsByTag(owner);
    tables.set(owner, rows);
    while (reader.more()) {
      const start = reader.pos;
      const tag = reader.tag();
      const row = rows.get(tag);
      const slot = row?.[4]?.oneof ?? tag;
      let child = node.open.get(slot);
      if (child && child.tag !== tag && setsField(reader, row!)) {
        changed = child.replaced = true;
        node.open.delete(slot);
        child = undefined;
      }
      if (row && isMessageType(row[2])) {
        const nested = child ?? { tag, parts: [], open: new Map() };
        if (child) changed = true;
        else node.parts.push(nested);
        if (row[3] !== "repeated" && row[3] !== "map") node.open.set(slot, nested);
        if (row[3] === "map") gatherEntry(nested, row);
        else reader.message({ $codec: { read: () => gather(nested, row[2] as AnyMessageType) } });
      } else {
        reader.skip();
        const last = node.parts.at(-1);
        if (Array.isArray(last) && last[1] === start && (tag & 7) !== END_GROUP) last[1] = reader.pos;
        else if ((tag & 7) !== END_GROUP) node.parts.push([start, reader.pos]);
      }
    }
  }

  // An entry is no level of nesting.
  function gatherEntry(entry: Node, row: FieldRow): void {
    reader.depthLeft++;
    reader.message({ $codec: { read: () => gather(entry, row) } });
    reader.depthLeft--;
  }

  function write(writer: Writer, node: Node): void {
    for (const part of node.parts) {
      if (Array.isArray(part)) writer.raw(input.subarray(...part));
      else if (!part.replaced) writer.message(part.tag, { $codec }, part);
    }
  }

  const $codec = { write } as AnyMessageType["$codec"];
  const tree: Node = { tag: 0, parts: [], open: new Map() };
  gather(tree, root);
  if (!changed) return undefined;
  const writer = new Writer(new Uint8Array(input.length));
  write(writer, tree);
  return writer.copyOut(0);
}

/** The fields of a message, or the value of a map's entry. */
function rowsByTag(owner: AnyMessageType | FieldRow): Map<number, FieldRow> {
  const rows: readonly FieldRow[] = isMessageType(owner) ? owner.$codec.fields() : [[2, "", owner[2]]];
  return new Map(rows.map((row) => [row[0] * 8 + (row[4]?.group ? START_GROUP : wireTypeOf(row[2])), row]));
}

/** A number that a closed enum does not know leaves its oneof as it is. */
function setsField(reader: Reader, [, , type]: FieldRow): boolean {
  const table = tableOf(type as AnyEnumType) as ReturnType<typeof tableOf> | undefined;
  if (table?.unnamed !== "closed") return true;
  const { pos } = reader;
  const number = reader.int32();
  reader.pos = pos;
  return number in table.names;
}
