/** A place in a text that arrives in pieces. */
export class Position {
  line = 1;
  column = 1;

  advance(text: string): void {
    let lineStart = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", lineStart)) {
      this.line++;
      this.column = 1;
      lineStart = end + 1;
    }
    this.column += text.length - lineStart;
  }

  /** Takes an error about the text that starts here, and makes its line and column those of the whole input. */
  relocate(message: string): string {
    return message.replace(/(?<=\bat )line (\d+), column (\d+)/, (_, line: string, column: string) => {
      return `line ${this.line + Number(line) - 1}, column ${Number(column) + (line === "1" ? this.column - 1 : 0)}`;
    });
  }

  toString(): string {
    return `line ${this.line}, column ${this.column}`;
  }
}
