// A singular message field may occur many times, and its parts then merge. That is rare, so generated code does not
// handle it. This rewrites such input to hold each message once, which also lets required fields and converters see
// only finished values.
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
import { writeMessage } from "./write-fields.js";
import { Writer } from "./writer.js";

interface Node {
  /** 0 once another case of its oneof has replaced it. */
  tag: number;
  /** Ranges of the input, and nested messages. */
  readonly parts: (Node | [start: number, end: number])[];
  /** The message that a later occurrence joins, by tag or by the name of its oneof. */
  readonly open: Map<number | string, Node>;
}

export function mergeOccurrences(root: AnyMessageType, input: Uint8Array, maxDepth: number): Uint8Array {
  // Here a map's entry counts as a level too. Decoding the result enforces the exact limit.
  const reader = new Reader(input, 2 * maxDepth + 1);
  const writer = new Writer();

  function gather({ parts, open }: Node, type: AnyMessageType, isEntry?: boolean): void {
    while (reader.more()) {
      const start = reader.pos;
      const tag = reader.tag();
      const row: FieldRow | undefined = isEntry ? [2, "", type] : rowOf(type, tag >>> 3);
      const [, , valueType, label, extras] = row && setsField(reader, row) ? row : [];
      const slot = extras?.oneof ?? tag;
      let child = open.get(slot);
      if (child && child.tag !== tag) {
        child.tag = 0;
        child = undefined;
      }
      if (isMessageType(valueType)) {
        const nested: Node = child ?? { tag, parts: [], open: new Map() };
        const isMap = label === "map";
        if (!child) parts.push(nested);
        if (label !== "repeated" && !isMap) open.set(slot, nested);
        readMessage(reader, { $codec: { read: () => gather(nested, valueType, isMap) } });
      } else {
        reader.skip();
        if ((tag & 7) !== END_GROUP) parts.push([start, reader.pos]);
      }
    }
  }

  function write(_: Writer, { parts }: Node): void {
    for (const part of parts) {
      if (Array.isArray(part)) writer.raw(input.subarray(...part));
      else if (part.tag) writeMessage(writer, part.tag, part, { $codec: { write } });
    }
  }

  const tree: Node = { tag: 0, parts: [], open: new Map() };
  gather(tree, root);
  write(writer, tree);
  return writer.copyOut(0);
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
