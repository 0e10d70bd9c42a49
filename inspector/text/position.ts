import type { ErrorPosition } from "../../runtime/wire/errors.js";

/** A place in a text that arrives in pieces. */
export class Position {
  line: number;
  column = 1;

  constructor(line = 1) {
    this.line = line;
  }

  advance(text: string): void {
    let lineStart = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", lineStart)) {
      this.line++;
      this.column = 1;
      lineStart = end + 1;
    }
    this.column += text.length - lineStart;
  }

  /** Takes a place within the text that starts here, and gives its line and column in the whole input. */
  translate({ offset, line = 1, column = 1 }: ErrorPosition): ErrorPosition {
    return { offset, line: this.line + line - 1, column: line === 1 ? this.column + column - 1 : column };
  }

  toString(): string {
    return `line ${this.line}, column ${this.column}`;
  }
}
