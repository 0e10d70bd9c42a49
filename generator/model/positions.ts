// Reads where each element stands in its `.proto`. Only declaration maps ask, so it is read on demand.
import { Reader } from "../../runtime/wire/reader.js";

/** Both count from 0, as protoc gives them. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

// The tags of `SourceCodeInfo.location`, and of the fields of a `Location`.
const LOCATION = 10;
const PATH = 10;
const SPAN = 18;
/** The number of the field `name`, which is the same in every kind of descriptor. */
const NAME = 1;

/** The position of each element's name, by the element's path, joined with commas. */
export function readPositions(sourceInfo: Uint8Array): Map<string, Position> {
  const found = new Map<string, Position>();
  const reader = new Reader(sourceInfo, 100);
  while (reader.more()) {
    if (reader.tag() !== LOCATION) {
      reader.skip();
      continue;
    }
    const path: number[] = [];
    const span: number[] = [];
    for (reader.enter(); reader.more(); ) {
      const tag = reader.tag();
      if (tag === PATH || tag === SPAN) readNumbers(reader, tag === PATH ? path : span);
      else reader.skip();
    }
    reader.end = sourceInfo.length;
    const [line, column] = span;
    if (path.pop() === NAME && line !== undefined && column !== undefined) found.set(path.join(), { line, column });
  }
  return found;
}

function readNumbers(reader: Reader, numbers: number[]): void {
  const { end } = reader;
  for (reader.enter(); reader.more(); ) numbers.push(reader.varint());
  reader.end = end;
}
