import { relative } from "node:path";
import { computeLineStarts } from "typescript/ast/scanner";
import { toPosix } from "../../../support/paths.js";
import type { Finding, Violation } from "./finding.js";

/** A file's text by lines, which are counted from 0 here. */
export class SourceText {
  readonly path: string;
  readonly text: string;
  #starts: readonly number[] | undefined;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  get starts(): readonly number[] {
    this.#starts ??= computeLineStarts(this.text);
    return this.#starts;
  }

  lineAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  line(line: number): string {
    return this.text.slice(this.starts[line] ?? this.text.length, this.starts[line + 1]).trimEnd();
  }

  /** The line that a comment on `line` applies to: as for `@ts-ignore`, the next that is neither blank nor a comment. */
  lineOfCodeAfter(line: number): number {
    let next = line + 1;
    while (next < this.starts.length && /^\s*(\/\/|$)/.test(this.line(next))) next++;
    return next;
  }

  locate({ rule, start, end, message }: Violation): Finding {
    const line = this.lineAt(start);
    const code = this.line(line);
    const column = start - (this.starts[line] ?? 0) + 1;
    const endColumn = Math.max(column + 1, Math.min(column + end - start, code.length + 1));
    const file = toPosix(relative(process.cwd(), this.path));
    return { rule, file, line: line + 1, column, endColumn, message, code };
  }
}
