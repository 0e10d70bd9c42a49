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

/** A nested message with the fields of all its occurrences, or else a range of the input that holds other fields. */
interface Part {
  /** 0 for a range, and -1 once another case of its oneof has replaced the message. */
  tag: number;
  /** Where the range, or the message's first occurrence, starts in the input. */
  start: number;
  /** Of a range. */
  end?: number;
  /** Of a message. */
  parts?: Part[];
  /** The nested message that a later occurrence joins, by tag or by the name of its oneof. */
  open?: Map<number | string, Part>;
}

/** Consumes `reader`, and returns a reader of the rewritten input that has the given limits. */
export function mergeOccurrences(root: AnyMessageType, reader: Reader, maxDepth: number, budget?: Budget): Reader {
  const writer = new Writer();
  /** Offsets in the output, and where the data from there on lies in the input. */
  const origins: [output: number, input: number][] = [];

  function gather(message: Part, type: AnyMessageType, isEntry?: boolean): Part {
    if (!message.parts) message.start = reader.pos;
    message.parts ??= [];
    const { parts } = message;
    while (reader.more()) {
      const start = reader.pos;
      const tag = reader.tag();
      const row: FieldRow | undefined = isEntry ? [2, "", type] : rowOf(type, tag >>> 3);
      const [, , valueType, label, extras] = row && setsField(reader, row) ? row : [];
      const slot = extras?.oneof ?? tag;
      const earlier = message.open?.get(slot);
      const part = earlier?.tag === tag ? earlier : { tag, start };
      if (earlier && earlier !== part) earlier.tag = -1;
      if (isMessageType(valueType)) {
        if (earlier !== part) parts.push(part);
        if (label !== "repeated" && label !== "map") message.open = (message.open ?? new Map()).set(slot, part);
        // A map's entry pays for its value, which exists even if the entry lacks it.
        const cost = earlier === part || isEntry ? 0 : costOf(valueType.$codec);
        readMessage(reader, { $codec: { cost, read: () => gather(part, valueType, label === "map") } });
      } else {
        reader.skip();
        const last = parts[parts.length - 1];
        if ((tag & 7) === END_GROUP) break;
        if (last?.end === start) last.end = reader.pos;
        else parts.push({ tag: 0, start, end: reader.pos });
      }
    }
    return message;
  }

  function write({ start, end, parts = [] }: Part): void {
    origins.push([writer.pos, start]);
    if (end) writer.copy(reader.input.subarray(start, end));
    for (const part of parts) {
      const { tag } = part;
      if (tag < 0) continue;
      // A length always takes five bytes here, so that nothing moves once it is written.
      const isDelimited = (tag & 7) === DELIMITED;
      const from = writer.tag(tag) + (isDelimited ? 5 : 0);
      writer.pos = from;
      write(part);
      if ((tag & 7) === START_GROUP) writer.pos = writer.tag(tag + 1);
      for (let i = 0; isDelimited && i < 5; i++) {
        writer.buffer[from - 5 + i] = ((writer.pos - from) >>> (7 * i)) | (i < 4 ? 128 : 0);
      }
    }
  }

  write(gather({ tag: 0, start: 0 }, root));
  const merged = new Reader(writer.copyOut(0), maxDepth, budget);
  merged.origin = (offset) =>
    origins.reduce((found, [output, input]) => (output > offset ? found : input + offset - output), 0);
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
