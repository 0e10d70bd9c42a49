// Packed runs of values of one width. Each type has its own loop, so that the engine sees one kind of array in it.
import type { Reader } from "./reader.js";
import { cutOffAt, joined } from "./runs.js";
import { asInt64, asUint64, HIGH, LOW, words } from "./words.js";

/** Copying a run of up to this many bytes costs less than making a DataView of the input. */
const SHORT = 2048;
const shortRun = /* @__PURE__ */ new Uint8Array(SHORT);
const shortView = /* @__PURE__ */ (() => new DataView(shortRun.buffer))();

export function readPackedFloat(reader: Reader, list: number[]): number[] {
  const run = new Array<number>(skipFixed(reader, 4));
  const view = viewOfRun(reader, 4 * run.length);
  for (let i = 0; i < run.length; i++) run[i] = view.getFloat32(4 * i, true);
  return joined(list, run);
}

export function readPackedDouble(reader: Reader, list: number[]): number[] {
  const run = new Array<number>(skipFixed(reader, 8));
  const view = viewOfRun(reader, 8 * run.length);
  for (let i = 0; i < run.length; i++) run[i] = view.getFloat64(8 * i, true);
  return joined(list, run);
}

export function readPackedFixed32(reader: Reader, list: number[]): number[] {
  return joined(list, readFixed32s(reader, false));
}

export function readPackedSfixed32(reader: Reader, list: number[]): number[] {
  return joined(list, readFixed32s(reader, true));
}

export function readPackedFixed64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readFixed64s(reader, false));
}

export function readPackedSfixed64(reader: Reader, list: bigint[]): bigint[] {
  return joined(list, readFixed64s(reader, true));
}

function readFixed32s(reader: Reader, signed: boolean): number[] {
  const run = new Array<number>(skipFixed(reader, 4));
  const view = viewOfRun(reader, 4 * run.length);
  for (let i = 0; i < run.length; i++) run[i] = signed ? view.getInt32(4 * i, true) : view.getUint32(4 * i, true);
  return run;
}

function readFixed64s(reader: Reader, signed: boolean): bigint[] {
  const run = Array<bigint>(skipFixed(reader, 8));
  const view = viewOfRun(reader, 8 * run.length);
  for (let i = 0; i < run.length; i++) {
    words[LOW] = view.getInt32(8 * i, true);
    words[HIGH] = view.getInt32(8 * i + 4, true);
    run[i] = signed ? asInt64[0]! : asUint64[0]!;
  }
  return run;
}

/** Steps over a run, and returns how many values it has. */
function skipFixed(reader: Reader, width: number): number {
  const start = reader.span();
  if ((reader.pos - start) % width !== 0) cutOffAt(reader, reader.pos);
  return (reader.pos - start) / width;
}

/** The `length` bytes before the reader's position. It is valid until the next call. */
function viewOfRun({ input, pos }: Reader, length: number): DataView {
  if (length > SHORT) return new DataView(input.buffer, input.byteOffset + pos - length, length);
  shortRun.set(input.subarray(pos - length, pos));
  return shortView;
}
