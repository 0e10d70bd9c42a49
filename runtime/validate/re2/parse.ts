// Turns RE2's syntax into an automaton. Captures and greed are dropped: they never change whether a text matches.
import { type CharacterTest, Cursor, literal, readCharacterTest } from "./characters.js";

/** Before the start of the text, and after its end. */
export const NO_CHARACTER = -1;

type Assertion = (before: number, after: number) => boolean;

/** A state of the automaton that matches a pattern. */
export interface State {
  /** If this is set, the state consumes one character that passes the test. */
  readonly takes?: CharacterTest;
  readonly holds?: Assertion;
  readonly next: State[];
  seen: number;
}

/** Builds the states of a part of the pattern, before those of what follows it. */
type Piece = (next: State) => State;

const NEWLINE = 10;
const MAX_REPEAT = 1000;
const REPEAT = /^(?:([*+?])|\{(0|[1-9]\d*)(?:(,)(0|[1-9]\d*)?)?\})\??/;

const isWord = (character: number): boolean => /\w/.test(String.fromCodePoint(Math.max(character, 0)));

const ASSERTIONS: Readonly<Record<string, Assertion>> = {
  A: (before) => before === NO_CHARACTER,
  z: (_, after) => after === NO_CHARACTER,
  b: (before, after) => isWord(before) !== isWord(after),
  B: (before, after) => isWord(before) === isWord(after),
};

export function parse(source: string): Piece {
  const cursor = new Cursor(source);
  const piece = readAlternatives(cursor, "");
  if (cursor.rest !== "") throw new SyntaxError("unexpected )");
  return piece;
}

/** Reads up to the end of the group, which is also where a change of flags ends. */
function readAlternatives(cursor: Cursor, outerFlags: string): Piece {
  let flags = outerFlags;
  let pieces: Piece[] = [];
  const alternatives = [pieces];
  // The product of the nested repetition counts in the last piece, which RE2 limits.
  let weight = 1;
  let heaviest = 1;
  let mayRepeat = false;
  while (cursor.rest !== "" && !cursor.rest.startsWith(")")) {
    const repeat = cursor.take(REPEAT);
    const change = repeat ? undefined : cursor.take(/^\(\?([imsU]*)(?:-([imsU]+))?\)/);
    if (repeat) {
      const [min, max] = boundsOf(repeat);
      weight *= Math.max(1, Number.isFinite(max) ? max : min);
      if (!mayRepeat || min > max || weight > MAX_REPEAT) throw new SyntaxError(`bad repetition ${repeat[0]}`);
      pieces.push(repeated(pieces.pop() as Piece, min, max));
    } else if (change) flags = changed(flags, change);
    else if (cursor.take(/^\|/)) {
      pieces = [];
      alternatives.push(pieces);
    } else {
      cursor.weight = 1;
      pieces.push(...readAtoms(cursor, flags));
      weight = cursor.weight;
    }
    mayRepeat = !repeat && pieces.length > 0;
    heaviest = Math.max(heaviest, weight);
  }
  cursor.weight = heaviest;
  return (next) => fork(alternatives.map((sequence) => sequence.reduceRight((state, piece) => piece(state), next)));
}

/** Reads one atom, or for `\Q…\E` one atom for each character. */
function readAtoms(cursor: Cursor, flags: string): Piece[] {
  const group = cursor.take(/^\((?:\?([imsU]*)(?:-([imsU]+))?:|\?P?<\w+>|(?!\?))/);
  if (group) {
    const piece = readAlternatives(cursor, changed(flags, group));
    if (!cursor.take(/^\)/)) throw new SyntaxError("missing )");
    return [piece];
  }
  if (cursor.rest.startsWith("(")) throw new SyntaxError(`RE2 has no ${cursor.rest.slice(0, 3)}`);
  const ignoresCase = flags.includes("i");
  const quoted = cursor.take(/^\\Q(.*?)(?:\\E|$)/s)?.[1];
  if (quoted !== undefined) return Array.from(quoted, (character) => taking(literal(character, ignoresCase)));
  if (cursor.take(/^\./)) return [taking((character) => character !== NEWLINE || flags.includes("s"))];
  const holds = readAssertion(cursor, flags.includes("m"));
  return [holds ? (next) => ({ holds, next: [next], seen: 0 }) : taking(readCharacterTest(cursor, ignoresCase))];
}

function readAssertion(cursor: Cursor, isMultiline: boolean): Assertion | undefined {
  const isEdge = (character: number): boolean => character === NO_CHARACTER || (isMultiline && character === NEWLINE);
  if (cursor.take(/^\^/)) return isEdge;
  if (cursor.take(/^\$/)) return (_, after) => isEdge(after);
  return ASSERTIONS[cursor.take(/^\\([AzbB])/)?.[1] ?? ""];
}

function changed(flags: string, [, on = "", off = ""]: RegExpExecArray): string {
  return [...flags, ...on].filter((flag) => !off.includes(flag)).join("");
}

function boundsOf([, sign, min, comma, max]: RegExpExecArray): [min: number, max: number] {
  if (sign) return [sign === "+" ? 1 : 0, sign === "?" ? 1 : Number.POSITIVE_INFINITY];
  return [Number(min), Number(comma ? (max ?? Number.POSITIVE_INFINITY) : min)];
}

function repeated(piece: Piece, min: number, max: number): Piece {
  return (next) => {
    let state = next;
    if (Number.isFinite(max)) {
      for (let count = min; count < max; count++) state = fork([piece(state), next]);
      for (let count = 0; count < min; count++) state = piece(state);
      return state;
    }
    // The loop's body serves as the last required copy, or nested `+` would double at each level.
    const loop = fork([next]);
    state = piece(loop);
    loop.next.push(state);
    for (let count = 1; count < min; count++) state = piece(state);
    return min === 0 ? loop : state;
  };
}

function fork(next: State[]): State {
  return { next, seen: 0 };
}

function taking(takes: CharacterTest): Piece {
  return (next) => ({ takes, next: [next], seen: 0 });
}
