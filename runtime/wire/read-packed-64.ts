// Packed runs of 64-bit varints. They are read in batches into a scratch array, which also counts them.
import type { Reader } from "./reader.js";
import { joined } from "./runs.js";
import { HIGH as HIGH_WORD } from "./words.js";

// Views of our own, because V8 folds a module's constants into its loops, but not its imports.
const BATCH = 512;
const batch = /* @__PURE__ */ new ArrayBuffer(4096);
const halves = /* @__PURE__ */ new Int32Array(batch);
const asInt64 = /* @__PURE__ */ new BigInt64Array(batch);
const asUint64 = /* @__PURE__ */ new BigUint64Array(batch);
const HIGH = HIGH_WORD;

export function readPackedInt64(reader: Reader, list: bigint[]): bigint[] {
  return readVarints64(reader, list, "int");
}

export function readPackedUint64(reader: Reader, list: bigint[]): bigint[] {
  return readVarints64(reader, list, "uint");
}

export function readPackedSint64(reader: Reader, list: bigint[]): bigint[] {
  return readVarints64(reader, list, "sint");
}

function readVarints64(reader: Reader, list: bigint[], kind: "int" | "uint" | "sint"): bigint[] {
  const { end } = reader;
  let all = list;
  reader.enter();
  while (reader.more()) {
    const count = readBatch(reader, kind === "sint");
    const run = Array<bigint>(count);
    if (kind === "uint") for (let i = 0; i < count; i++) run[i] = asUint64[i]!;
    else for (let i = 0; i < count; i++) run[i] = asInt64[i]!;
    all = joined(all, run);
  }
  reader.end = end;
  return all;
}

/** Returns how many values it put into `halves`. The last may pass the end, which `more` then reports. */
function readBatch(reader: Reader, isZigzag: boolean): number {
  const { input, end } = reader;
  let pos = reader.pos | 0;
  let count = 0;
  for (; pos < end && count < BATCH; count++) {
    // Unrolled, since timestamps and ids take nine bytes each.
    const start = pos;
    let byte = input[pos++]!;
    let low = byte & 127;
    let high = 0;
    if (byte > 127) {
      byte = input[pos++]!;
      low |= (byte & 127) << 7;
    }
    if (byte > 127) {
      byte = input[pos++]!;
      low |= (byte & 127) << 14;
    }
    if (byte > 127) {
      byte = input[pos++]!;
      low |= (byte & 127) << 21;
    }
    if (byte > 127) {
      byte = input[pos++]!;
      low |= byte << 28;
      high = (byte & 127) >> 4;
      for (let shift = 3; byte > 127 && shift < 32; shift += 7) {
        byte = input[pos++]!;
        high |= (byte & 127) << shift;
      }
      if (byte > 127) failOnVarint(reader, start);
    }
    if (isZigzag) {
      const sign = (low << 31) >> 31;
      low = ((low >>> 1) | (high << 31)) ^ sign;
      high = (high >>> 1) ^ sign;
    }
    halves[2 * count + 1 - HIGH] = low;
    halves[2 * count + HIGH] = high;
  }
  reader.pos = pos;
  return count;
}

/** Reads a varint of more than ten bytes again, so that the reader reports it. */
function failOnVarint(reader: Reader, start: number): void {
  reader.pos = start;
  reader.varint();
}
