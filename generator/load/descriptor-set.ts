// Cuts descriptor sets apart without decoding them. Source info is most of a set, and only its comments matter.

import { readBytesView } from "../../runtime/wire/read-scalars.js";
import { Reader } from "../../runtime/wire/reader.js";
import { DELIMITED } from "../../runtime/wire/wire-type.js";
import { writeBytes } from "../../runtime/wire/write-scalars.js";
import { Writer } from "../../runtime/wire/writer.js";

export interface RawFile {
  readonly name: string;
  /** The whole `FileDescriptorProto`. */
  readonly bytes: Uint8Array;
  /** The path of its set, if that was an input. */
  readonly origin?: string;
}

const SET_FILE = 1;
const FILE_NAME = 1;
const FILE_SOURCE_INFO = 9;

/** Calls `visit` with each length-delimited field of a message, and with where its record starts and ends. */
export function forEachRecord(
  message: Uint8Array,
  visit: (number: number, value: Uint8Array, start: number, end: number) => void,
): void {
  const reader = new Reader(message, 100);
  while (reader.more()) {
    const start = reader.pos;
    const tag = reader.tag();
    if ((tag & 7) === DELIMITED && tag > 7) visit(tag >>> 3, readBytesView(reader), start, reader.pos);
    else reader.skip();
  }
}

export function rawFile(bytes: Uint8Array): RawFile {
  let name = "";
  forEachRecord(bytes, (number, value) => {
    if (number === FILE_NAME) name = Buffer.from(value).toString();
  });
  return { name, bytes };
}

/** Gives `undefined` when the bytes are no `FileDescriptorSet`. */
export function splitSet(set: Uint8Array): RawFile[] | undefined {
  const files: RawFile[] = [];
  try {
    forEachRecord(set, (number, value) => {
      if (number === SET_FILE) files.push(rawFile(value));
    });
  } catch {
    return undefined;
  }
  return files.length > 0 && files.every((file) => file.name !== "") ? files : undefined;
}

export function joinSet(files: Iterable<RawFile>): Uint8Array {
  const writer = new Writer();
  for (const file of files) writeBytes(writer, SET_FILE * 8 + DELIMITED, file.bytes);
  return writer.copyOut(0);
}

export function takeSourceInfo(file: RawFile): { descriptor: Uint8Array; sourceInfo: Uint8Array } {
  let parts = { descriptor: file.bytes, sourceInfo: file.bytes.subarray(0, 0) };
  forEachRecord(file.bytes, (number, sourceInfo, start, end) => {
    if (number !== FILE_SOURCE_INFO) return;
    parts = { descriptor: Buffer.concat([file.bytes.subarray(0, start), file.bytes.subarray(end)]), sourceInfo };
  });
  return parts;
}
