/** Collects the output of the text format: indented lines, or everything on one line. */
export class Lines {
  private readonly parts: string[] = [];
  private readonly singleLine: boolean;
  private indent = "";

  constructor(singleLine: boolean) {
    this.singleLine = singleLine;
  }

  add(line: string): void {
    this.parts.push(this.singleLine ? line : `${this.indent}${line}\n`);
  }

  block(name: string, content: () => void): void {
    const { indent } = this;
    this.add(`${name} {`);
    this.indent = `${indent}  `;
    content();
    this.indent = indent;
    this.add("}");
  }

  text(): string {
    return this.parts.join(this.singleLine ? " " : "");
  }
}
