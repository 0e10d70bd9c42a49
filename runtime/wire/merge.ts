// A singular message field may occur many times, and its parts then merge. That is rare, so generated code does not
// handle it. This rewrites such input to hold each message once, which also lets required fields and converters see
// only finished values.
import { costOf } from "./budget.js";
import { type EnumTable, tableOf } from "./enum.js";
import { type Reader, readMessage } from "./reader.js";
import {
  type AnyEnumType,
  type AnyMessageType,
  type FieldRow,
  isMessageType,
  rowOf,
  type ScalarName,
} from "./table.js";
import { temporary } from "./temporary.js";
import { DELIMITED, END_GROUP, START_GROUP, VARINT, wireTypeOf } from "./wire-type.js";
import { Writer } from "./writer.js";

/** A message, with the fields of all its occurrences. */
interface Node {
  /** 0 once another case of its oneof has replaced it. */
  tag: number;
  /** Where its last occurrence ends in the input. */
  end: number;
  /** Nested messages, and ranges of the input that hold other fields. */
  readonly parts: (Node | [start: number, end: number])[];
  /** The nested message that a later occurrence joins, by tag or by the name of its oneof. */
  joinable?: Map<number | string, Node>;
}

export interface Merged {
  readonly bytes: Uint8Array;
  /** Where an offset in `bytes` was in the input, for errors. */
  offsetInInput(offset: number): number;
}

/** Lengths are padded to this many bytes, so that nothing moves once it is written. */
const LENGTH_BYTES = 5;

export function mergeOccurrences(root: AnyMessageType, reader: Reader): Merged {
  const writer = new Writer();
  /** Pairs of an offset in the output, and where the data from there on lies in the input. */
  const origins: number[] = [];

  function gather(node: Node, type: AnyMessageType, isEntry?: boolean): void {
    const { parts } = node;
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
        const nested: Node = child ?? { tag, end: 0, parts: [] };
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
    node.end = reader.pos;
  }

  function write({ parts, end }: Node): void {
    for (const part of parts) {
      if (Array.isArray(part)) {
        origins.push(writer.pos, part[0]);
        writer.copy(reader.input.subarray(...part));
      } else if (part.tag) {
        const isGroup = (part.tag & 7) === START_GROUP;
        const start = writer.tag(part.tag) + (isGroup ? 0 : LENGTH_BYTES);
        writer.pos = start;
        write(part);
        if (isGroup) writer.pos = writer.tag(part.tag + 1);
        else putPaddedLength(writer.buffer, start, writer.pos - start);
      }
    }
    origins.push(writer.pos, end);
  }

  const tree: Node = { tag: 0, end: 0, parts: [] };
  gather(tree, root);
  write(tree);
  return {
    bytes: temporary(writer.copyOut(0)),
    offsetInInput(offset) {
      // The first origin at the offset itself, or else the last one before it.
      let index = 0;
      while (origins[index]! < offset && origins[index + 2]! <= offset) index += 2;
      return Math.min(origins[index + 1]! + Math.max(offset - origins[index]!, 0), tree.end);
    },
  };
}

function putPaddedLength(buffer: Uint8Array, end: number, length: number): void {
  for (let i = 0; i < LENGTH_BYTES; i++) buffer[end - LENGTH_BYTES + i] = (length >>> (7 * i)) | 128;
  buffer[end - 1]! &= 127;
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
