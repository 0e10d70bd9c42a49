// A user's file through the rounds of rewriting, with the means to follow a position from one round to another.
import { readFileSync } from "node:fs";
import { diffLines } from "diff";
import type { Node } from "typescript/ast";
import { applyEdits, type Edit } from "../../generator/ts-proto/syntax.js";
import type { FileChange } from "../write-changes.js";

const BOM = "\uFEFF";

/** A position in the text that the file had after some number of rounds. */
export interface Mark {
  readonly round: number;
  readonly position: number;
  /** The start of the code there, by which it is found again within a rewritten stretch. */
  readonly code: string;
}

export interface LineAndColumn {
  readonly line: number;
  readonly column: number;
}

export class Draft {
  /** Absolute. */
  readonly path: string;
  /** Without the byte order mark, which the compiler drops. */
  readonly original: string;
  text: string;
  private readonly rounds: (readonly Edit[])[] = [];
  /** The text before each round. */
  private readonly texts: string[] = [];

  constructor(path: string, text: string) {
    this.path = path;
    this.original = text;
    this.text = text;
  }

  get isChanged(): boolean {
    return this.text !== this.original;
  }

  /** Whether writing the text back would give the bytes that are on disk. */
  isValidUtf8(): boolean {
    return Buffer.from(this.change().before).equals(readFileSync(this.path));
  }

  change(): FileChange {
    const mark = readFileSync(this.path, "utf8").startsWith(BOM) && !this.original.startsWith(BOM) ? BOM : "";
    return { path: this.path, before: mark + this.original, after: mark + this.text };
  }

  apply(edits: readonly Edit[]): void {
    this.texts.push(this.text);
    this.rounds.push(inOrder(edits));
    this.text = applyEdits(this.text, edits);
  }

  /** Marks a stretch of the current text. */
  mark(position: number, end: number): Mark {
    return { round: this.rounds.length, position, code: this.text.slice(position, end).split(/\r?\n/)[0] ?? "" };
  }

  /** Marks a node of the original text. */
  markOriginal(node: Node): Mark {
    return { round: 0, position: node.getStart(), code: node.getText().split(/\r?\n/)[0] ?? "" };
  }

  /** The stretch of the original text that a position of the current text stems from, or of the text after `pending`. */
  originOf(position: number, pending: readonly Edit[] = []): [start: number, end: number] {
    return stretchBefore(position, [...this.rounds, inOrder(pending)]);
  }

  /** Where a mark is in the original text, and where in the current one. */
  locate({ round, position, code }: Mark): { before: LineAndColumn; after: LineAndColumn } {
    const [start] = stretchBefore(position, this.rounds.slice(0, round));
    const current = this.rounds
      .slice(round)
      .reduce((at, edits, index) => positionAfter(at, this.texts[round + index] ?? "", edits, code), position);
    return { before: lineAndColumn(this.original, start), after: lineAndColumn(this.text, current) };
  }
}

/** The stretch of the text before these edits that a position after them stems from. */
export function stretchBefore(position: number, rounds: readonly (readonly Edit[])[]): [start: number, end: number] {
  const back = (at: number, edits: readonly Edit[]): [number, number] => {
    let growth = 0;
    for (const { start, end, text } of inOrder(edits)) {
      if (at < start + growth) break;
      if (at < start + growth + text.length) return [start, end];
      growth += text.length - (end - start);
    }
    return [at - growth, at - growth];
  };
  return rounds.reduceRight<[number, number]>(
    ([start, end], edits) => [back(start, edits)[0], back(end, edits)[1]],
    [position, position],
  );
}

function positionAfter(position: number, before: string, edits: readonly Edit[], code: string): number {
  let growth = 0;
  for (const { start, end, text } of edits) {
    if (position < start) break;
    if (position < end) return start + growth + positionWithin(position - start, before.slice(start, end), text, code);
    growth += text.length - (end - start);
  }
  return position + growth;
}

/** Follows a position into the text that replaces its stretch: by the lines that stay, and else by the code there. */
function positionWithin(position: number, before: string, after: string, code: string): number {
  let [from, to] = [0, 0];
  for (const { value, added, removed } of diffLines(before, after)) {
    if (!added && position < from + value.length) {
      return removed ? Math.max(to, after.indexOf(code, to)) : to + position - from;
    }
    if (!added) from += value.length;
    if (!removed) to += value.length;
  }
  return 0;
}

function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

function lineAndColumn(text: string, position: number): LineAndColumn {
  const lines = text.slice(0, position).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
