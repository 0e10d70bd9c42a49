// The parts of RE2's syntax that stand for one character. JavaScript's engine tests it, and so knows Unicode for us.

export type CharacterTest = (codePoint: number) => boolean;

export class Cursor {
  rest: string;
  /** The largest product of nested repetition counts in what was read last. */
  weight = 1;

  constructor(source: string) {
    this.rest = source;
  }

  /** `syntax` must start with `^`. */
  take(syntax: RegExp): RegExpExecArray | undefined {
    const found = syntax.exec(this.rest) ?? undefined;
    this.rest = this.rest.slice(found?.[0].length);
    return found;
  }
}

/** By their POSIX names, and by their letters after a backslash. All are ASCII only. */
const CLASSES: Readonly<Record<string, string>> = {
  d: "0-9",
  s: "\\t\\n\\f\\r ",
  w: "0-9A-Za-z_",
  ":alnum": "0-9A-Za-z",
  ":alpha": "A-Za-z",
  ":ascii": "\\0-\\x7f",
  ":blank": "\\t ",
  ":cntrl": "\\0-\\x1f\\x7f",
  ":digit": "0-9",
  ":graph": "!-~",
  ":lower": "a-z",
  ":print": " -~",
  ":punct": "!-/:-@[-`{-~",
  ":space": "\\t-\\r ",
  ":upper": "A-Z",
  ":word": "0-9A-Za-z_",
  ":xdigit": "0-9A-Fa-f",
};

const CONTROLS: Readonly<Record<string, number>> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };

export function readCharacterTest(cursor: Cursor, ignoresCase: boolean): CharacterTest {
  const opening = cursor.take(/^\[(\^?)/);
  if (!opening) return cached(readNamedClass(cursor, ignoresCase) ?? within(spell(readCodePoint(cursor)), ignoresCase));
  const tests: CharacterTest[] = [];
  // A `]` that comes first is a member.
  do
    tests.push(
      readPosixClass(cursor, ignoresCase) ?? readNamedClass(cursor, ignoresCase) ?? readRange(cursor, ignoresCase),
    );
  while (!cursor.take(/^\]/));
  return cached((codePoint) => tests.some((test) => test(codePoint)) !== (opening[1] === "^"));
}

export function literal(character: string, ignoresCase: boolean): CharacterTest {
  return cached(within(spell(character.codePointAt(0) as number), ignoresCase));
}

function readPosixClass(cursor: Cursor, ignoresCase: boolean): CharacterTest | undefined {
  const [whole, caret, name] = cursor.take(/^\[:(\^?)(.*?):\]/) ?? [];
  if (whole === undefined) return undefined;
  const members = CLASSES[`:${name}`];
  if (members === undefined) throw new SyntaxError(`unknown class ${whole}`);
  return within(members, ignoresCase, caret === "^");
}

function readNamedClass(cursor: Cursor, ignoresCase: boolean): CharacterTest | undefined {
  const letter = cursor.take(/^\\([dsw])/i)?.[1];
  if (letter) return within(CLASSES[letter.toLowerCase()] as string, ignoresCase, letter < "a");
  const [whole, p, short, caret, long] = cursor.take(/^\\([pP])(?:([A-Z])|\{(\^?)(\w+)\})/) ?? [];
  if (whole === undefined) return undefined;
  try {
    return within(propertyOf(short ?? long ?? ""), ignoresCase, (p === "P") !== (caret === "^"));
  } catch {
    throw new SyntaxError(`unknown class ${whole}`);
  }
}

function propertyOf(name: string): string {
  // RE2 leaves the unassigned code points out of "other".
  if (name === "C") return "\\p{Cc}\\p{Cf}\\p{Co}\\p{Cs}";
  return /^(?:Any|[CLMNPSZ][a-z]?)$/.test(name) ? `\\p{${name}}` : `\\p{Script=${name}}`;
}

function readRange(cursor: Cursor, ignoresCase: boolean): CharacterTest {
  const low = readCodePoint(cursor);
  const high = cursor.take(/^-(?!\])/) ? readCodePoint(cursor) : low;
  if (high < low) throw new SyntaxError("a range is out of order");
  return within(`${spell(low)}-${spell(high)}`, ignoresCase);
}

function readCodePoint(cursor: Cursor): number {
  const [whole, octal, hex, control, plain] =
    cursor.take(
      /^(?:\\(0[0-7]{0,2}|[1-7][0-7]{1,2})|\\x([\da-fA-F]{2}|\{[\da-fA-F]+\})|\\([atnvfr])|(\\[ -/:-@[-`{-~]|[^\\]))/u,
    ) ?? [];
  if (whole === undefined) throw new SyntaxError(cursor.rest ? `bad escape ${cursor.rest.slice(0, 2)}` : "missing ]");
  if (octal) return Number.parseInt(octal, 8);
  if (hex) return Number.parseInt(hex.replace("{", ""), 16);
  return (control ? CONTROLS[control] : plain?.codePointAt(plain.startsWith("\\") ? 1 : 0)) as number;
}

function spell(codePoint: number): string {
  return `\\u{${codePoint.toString(16)}}`;
}

/** `members` is the inside of a class in JavaScript's syntax. */
function within(members: string, ignoresCase: boolean, isNegated = false): CharacterTest {
  const native = new RegExp(`[${members}]`, ignoresCase ? "iu" : "u");
  return (codePoint) => native.test(String.fromCodePoint(codePoint)) !== isNegated;
}

function cached(test: CharacterTest): CharacterTest {
  const ascii = Array.from({ length: 128 }, (_, codePoint) => test(codePoint));
  return (codePoint) => ascii[codePoint] ?? test(codePoint);
}
