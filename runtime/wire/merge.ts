// A singular message field may occur many times, and its parts then merge. That is rare, so generated code does not
// handle it. This rewrites such input to hold each message once, which also lets required fields and converters see
// only finished values.
import { type Budget, costOf } from "./budget.js";
import { type EnumTable, tableOf } from "./enum.js";
import { Reader, readMessage } from "./reader.js";
import {
  type AnyEnumType,
  type AnyMessageType,
  type FieldRow,
  isMessageType,
  rowOf,
  type ScalarName,
} from "./table.js";
import { DELIMITED, END_GROUP, START_GROUP, VARINT, wireTypeOf } from "./wire-type.js";
import { Writer } from "./writer.js";

/** A message, with the fields of all its occurrences. */
interface Node {
  /** 0 once another case of its oneof has replaced it. */
  tag: number;
  /** Where the fields of its first occurrence start in the input. */
  start?: number;
  /** Nested messages, and ranges of the input that hold other fields. */
  readonly parts: (Node | [start: number, end: number])[];
  /** The nested message that a later occurrence joins, by tag or by the name of its oneof. */
  joinable?: Map<number | string, Node>;
}

/** Lengths are padded to this many bytes, so that nothing moves once it is written. */
const LENGTH_BYTES = 5;

/** Consumes `reader`, and returns a reader of the rewritten input that has the given limits. */
export function mergeOccurrences(root: AnyMessageType, reader: Reader, maxDepth: number, budget?: Budget): Reader {
  const writer = new Writer();
  /** Pairs of an offset in the output, and where the data from there on lies in the input. */
  const origins: [output: number, input: number][] = [];

  function gather(node: Node, type: AnyMessageType, isEntry?: boolean): void {
    const { parts } = node;
    node.start ??= reader.pos;
    while (reader.more()) {
      const start = reader.pos;
      const tag = reader.tag();
      const row: FieldRow | undefined = isEntry ? [2, "", type] : rowOf(type, tag >>> 3);
      const [, , valueType, label, extras] = row && setsField(reader, row) ? row : [];
      const slot = extras?.oneof ?? tag;
      let child = node.joinable?.get(slot);
      if (child && child.tag !== tag) {
        child.tag = 0;
        child = undefined;
      }
      if (isMessageType(valueType)) {
        const nested: Node = child ?? { tag, parts: [] };
        const isMap = label === "map";
        if (!child) parts.push(nested);
        if (label !== "repeated" && !isMap) {
          node.joinable ??= new Map();
          node.joinable.set(slot, nested);
        }
        // A map's entry pays for its value, which exists even if the entry lacks it.
        const cost = child || isEntry ? 0 : costOf(valueType.$codec);
        readMessage(reader, { $codec: { cost, read: () => gather(nested, valueType, isMap) } });
      } else {
        reader.skip();
        const last = parts[parts.length - 1];
        if ((tag & 7) === END_GROUP) break;
        if (Array.isArray(last) && last[1] === start) last[1] = reader.pos;
        else parts.push([start, reader.pos]);
      }
    }
  }

  function write(node: Node): void {
    // One byte earlier, so that the origin also covers an error in a message without fields.
    origins.push([writer.pos - 1, node.start! - 1]);
    for (const part of node.parts) {
      if (Array.isArray(part)) {
        origins.push([writer.pos, part[0]]);
        writer.raw(reader.input.subarray(...part));
      } else if (part.tag) {
        const padding = (part.tag & 7) === START_GROUP ? 0 : LENGTH_BYTES;
        const start = writer.tag(part.tag) + padding;
        writer.pos = start;
        write(part);
        if (!padding) writer.pos = writer.tag(part.tag + 1);
        for (let i = 0; i < padding; i++) {
          writer.buffer[start - padding + i] = ((writer.pos - start) >>> (7 * i)) | (i < padding - 1 ? 128 : 0);
        }
      }
    }
  }

  const tree: Node = { tag: 0, parts: [] };
  gather(tree, root);
  write(tree);
  const merged = new Reader(writer.copyOut(0), maxDepth, budget);
  merged.offsetInInput = (offset) =>
    origins.reduce((found, [output, input]) => (output < offset ? input + offset - output : found), 0);
  return merged;
}

/** Whether the last tag sets this field. A number that a closed enum does not know leaves it as it is. */
function setsField(reader: Reader, [number, , type, , extras]: FieldRow): boolean {
  const { lastTag, pos } = reader;
  const table = tableOf(type as AnyEnumType) as EnumTable | undefined;
  const wireType = table
    ? VARINT
    : extras?.group
      ? START_GROUP
      : isMessageType(type)
        ? DELIMITED
        : wireTypeOf(type as ScalarName);
  const sets = lastTag === number * 8 + wireType && (table?.unnamed !== "closed" || reader.varint() in table.names);
  reader.pos = pos;
  return sets;
}
