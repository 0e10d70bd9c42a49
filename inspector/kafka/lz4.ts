// The LZ4 frame format. Its decoders on npm need a native addon or Node 22, or misread frames with block checksums.

const MAGIC = 0x184d2204;
const [BLOCK_CHECKSUMS, CONTENT_SIZE] = [0x10, 0x08];
const STORED = 0x80000000;
/** How far back a match can reach, also into earlier blocks. */
const WINDOW = 0xffff;

/** Decompresses one frame. The optional checksums, which Kafka's producers leave out, are skipped. */
export function unlz4(frame: Buffer): Buffer {
  need(frame.length >= 7 && frame.readUInt32LE(0) === MAGIC);
  const flags = frame.readUInt8(4);
  const largestBlock = 2 ** (8 + 2 * ((frame.readUInt8(5) >> 4) & 7));
  const blocks: Buffer[] = [];
  const scratch = Buffer.allocUnsafe(WINDOW + largestBlock);
  let history = 0;
  for (let pos = flags & CONTENT_SIZE ? 15 : 7; ; ) {
    need(pos + 4 <= frame.length);
    const header = frame.readUInt32LE(pos);
    if (header === 0) return Buffer.concat(blocks);
    const size = header % STORED;
    const block = frame.subarray(pos + 4, pos + 4 + size);
    need(block.length === size && size <= largestBlock);
    const end = header >= STORED ? history + block.copy(scratch, history) : expand(block, scratch, history);
    blocks.push(Buffer.from(scratch.subarray(history, end)));
    history = Math.min(end, WINDOW);
    scratch.copyWithin(0, end - history, end);
    pos += 4 + size + (flags & BLOCK_CHECKSUMS ? 4 : 0);
  }
}

/** Writes the block's content from `start` on, and returns where it ends. */
function expand(block: Buffer, out: Buffer, start: number): number {
  let [pos, end] = [0, start];
  function byte(): number {
    need(pos < block.length);
    return block[pos++] as number;
  }
  function length(nibble: number): number {
    let total = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; total += more) more = byte();
    return total;
  }
  for (;;) {
    const token = byte();
    const literals = length(token >> 4);
    need(pos + literals <= block.length && end + literals <= out.length);
    end += block.copy(out, end, pos, pos + literals);
    pos += literals;
    if (pos === block.length) return end;
    const offset = byte() | (byte() << 8);
    const stop = end + length(token & 15) + 4;
    need(offset > 0 && offset <= end && stop <= out.length);
    // Byte by byte, since a match may overlap what it writes.
    for (; end < stop; end++) out[end] = out[end - offset] as number;
  }
}

function need(holds: boolean): void {
  if (!holds) throw new Error("the frame is damaged or cut off");
}
