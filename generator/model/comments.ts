import { decodeUtf8 } from "../../runtime/wire/host/index.js";
import { Reader } from "../../runtime/wire/reader.js";
import type { Comments } from "./model.js";

// The tags of `SourceCodeInfo.location`, and of the fields of a `Location`.
const LOCATION = 10;
const PATH = 10;
const LEADING = 26;
const TRAILING = 34;
const DETACHED = 50;

/** Anything but printable ASCII and line feeds. Most comments have none, and need less cleaning. */
const UNUSUAL = /[^ -~\n]/;

export const NO_COMMENTS: Comments = { leading: undefined, trailing: undefined, detached: [] };

/** The comments of a file, by the path of their element, joined with commas. */
export function readComments(sourceInfo: Uint8Array): Map<string, Comments> {
  const found = new Map<string, Comments>();
  const reader = new Reader(sourceInfo, 100);
  while (reader.more()) {
    if (reader.tag() !== LOCATION) {
      reader.skip();
      continue;
    }
    reader.enter();
    readLocation(reader, found);
    reader.end = sourceInfo.length;
  }
  return found;
}

function readLocation(reader: Reader, found: Map<string, Comments>): void {
  let pathAt: number | undefined;
  let comments = NO_COMMENTS;
  while (reader.more()) {
    const tag = reader.tag();
    if (tag === PATH) pathAt = reader.pos;
    if (tag === LEADING) comments = { ...comments, leading: readText(reader) };
    else if (tag === TRAILING) comments = { ...comments, trailing: readText(reader) };
    else if (tag === DETACHED) comments = { ...comments, detached: [...comments.detached, readText(reader)] };
    else reader.skip();
  }
  // Most locations have no comment, so a path is only decoded when it is needed.
  if (comments === NO_COMMENTS || pathAt === undefined) return;
  const { end } = reader;
  const path: number[] = [];
  reader.pos = pathAt;
  for (reader.enter(); reader.more(); ) path.push(reader.varint());
  reader.pos = end;
  found.set(path.join(), comments);
}

/** The same text however the file was saved: UTF-8, Latin-1 or Windows-1252, with any line ends. */
function readText(reader: Reader): string {
  const start = reader.span();
  const { input, pos } = reader;
  const text = decodeUtf8(input, start, pos) ?? decodeMixed(input.subarray(start, pos));
  const clean = UNUSUAL.test(text)
    ? text.replace(/\r\n?|[\u2028\u2029]/g, "\n").replace(/[^\P{Cc}\t\n]|[\u202a-\u202e\u2066-\u2069]/gu, "")
    : text;
  const plain = /^[*/!]|\n[/!]/.test(clean) ? withoutDocMarks(clean) : clean;
  // protoc leaves the space after each `//`.
  const lines = `\n${plain}`.replaceAll("\n ", "\n");
  const trimmed = /[^\S\n]\n/.test(lines)
    ? lines
        .split("\n")
        .map((line) => line.trimEnd())
        .join("\n")
    : lines;
  return trimmed.replace(/^\n+/, "").trimEnd();
}

/** protoc cuts off only the first two characters of a comment, which leaves the rest of `///`, `//!`, `///<` and `/**`. */
function withoutDocMarks(text: string): string {
  const isAllSlashed = text
    .trimEnd()
    .split("\n")
    .every((line) => line.startsWith("/"));
  // Without a space after it, a lone slash may start a path: `//` and then `/usr/bin`.
  const mark = isAllSlashed ? /^\/+<?/gm : /^(?:\/+<?|!<?)(?= |$)/gm;
  return text.replace(/^\*+<?(?=\s|$)/, "").replace(mark, "");
}

/** Keeps what is UTF-8, since a file may have passed through several editors. */
function decodeMixed(bytes: Uint8Array): string {
  const legacy = new TextDecoder("windows-1252");
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g, (run) => {
      const own = Buffer.from(run, "latin1");
      // Without `stream`, Node 20 takes Windows-1252 for Latin-1, which lacks the euro sign and curly quotes.
      return decodeUtf8(own, 0, own.length) ?? legacy.decode(own, { stream: true });
    });
}
