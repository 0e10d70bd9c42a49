// Making a string costs far more than recognising its bytes, and keys, names and labels repeat in real traffic. So
// short ASCII strings that were seen twice are kept and handed out again. Each is a whole string of its own, never a
// slice that would keep other input alive.
import { node } from "./node.js";
import { LONGEST_SHORT, shortAscii } from "./short-ascii.js";

export const LONGEST_CACHED = 48;

const SLOT_BITS = 10;
/** A slot holds the string's hash, its length and its bytes. */
const SLOT_WORDS = 2 + LONGEST_CACHED / 4;
const WINDOW = 4096;
/** A large input may have only a name or two, so its first window is small. */
const FIRST_WINDOW = 256;

const latin1Slice = node.Buffer?.prototype.latin1Slice;

const slots = new Int32Array(SLOT_WORDS << SLOT_BITS);
const strings = Array.from({ length: 1 << SLOT_BITS }, () => "");
/** The hash of each slot's last miss. A string that comes only once, such as an id, never evicts another. */
const lastMisses = new Int32Array(1 << SLOT_BITS);

// A copy of part of the input, to read four bytes at a time. Making a DataView of each input would cost more.
const window = new Uint8Array(WINDOW + 4);
const windowView = new DataView(window.buffer);
let windowOwner: object | undefined;
let windowStart = 0;
let windowLength = 0;

/** A `Reader`. Its input must not change while it is being read. */
export interface Source {
  readonly input: Uint8Array;
  /** An empty object by which this module remembers the reader. Holding the reader would keep its input alive. */
  identity: object | undefined;
}

/** Gives `undefined` unless all of the 1 to `LONGEST_CACHED` bytes are ASCII. */
export function cachedAscii(source: Source, start: number, length: number): string | undefined {
  let at = start - windowStart;
  if (source.identity !== windowOwner || windowOwner === undefined || at < 0 || at + length > windowLength) {
    at = moveWindow(source, start);
  }
  const lastWord = (length - 1) >> 2;
  // The last word, without the bytes that follow the string.
  const tail = windowView.getInt32(at + 4 * lastWord, true) & (-1 >>> (-8 * length));
  let seen = tail;
  let hash = Math.imul(tail ^ length, 0x9e3779b1);
  for (let i = 0; i < lastWord; i++) {
    const word = windowView.getInt32(at + 4 * i, true);
    seen |= word;
    hash = Math.imul((hash >>> 15) ^ hash ^ word, 0x9e3779b1);
  }
  if ((seen & 0x80808080) !== 0) return undefined;
  const slot = hash >>> (32 - SLOT_BITS);
  const base = slot * SLOT_WORDS;
  if (slots[base] === hash && slots[base + 1] === length && slots[base + 2 + lastWord] === tail) {
    let i = 0;
    while (i < lastWord && slots[base + 2 + i] === windowView.getInt32(at + 4 * i, true)) i++;
    if (i === lastWord) return strings[slot];
  }
  const text = length <= LONGEST_SHORT ? shortAscii(window, at, length) : latin1Slice?.call(window, at, at + length);
  if (lastMisses[slot] !== hash) lastMisses[slot] = hash;
  else if (text !== undefined) remember(slot, hash, text, at, tail);
  return text;
}

function remember(slot: number, hash: number, text: string, at: number, tail: number): void {
  const base = slot * SLOT_WORDS;
  const lastWord = (text.length - 1) >> 2;
  slots[base] = hash;
  slots[base + 1] = text.length;
  for (let i = 0; i < lastWord; i++) slots[base + 2 + i] = windowView.getInt32(at + 4 * i, true);
  slots[base + 2 + lastWord] = tail;
  strings[slot] = text;
}

/** Returns where `start` now lies in the window. */
function moveWindow(source: Source, start: number): number {
  const { input } = source;
  const isWhole = input.length <= WINDOW;
  windowLength = isWhole || source.identity !== undefined ? WINDOW : FIRST_WINDOW;
  source.identity ??= {};
  windowOwner = source.identity;
  windowStart = isWhole ? 0 : start;
  window.set(isWhole ? input : input.subarray(start, start + windowLength));
  return start - windowStart;
}
