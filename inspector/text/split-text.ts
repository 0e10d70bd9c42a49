// The text format cannot say where a message ends. A comment line says it here, which protoc reads past.
import { TextSplitter } from "./splitter.js";

export function headingOf(number: number): string {
  return `# message ${number}\n`;
}

const HEADING = /^\ufeff?# message \d+\s*$/;
const NO_FIELDS = /^\s*(#|$)/;

export class TextFormatSplitter extends TextSplitter {
  private line = "";
  /** Whether what is held is a message, if only an empty one. */
  private isMessage = false;
  private readonly isEmptyAMessage: boolean;

  constructor(isEmptyAMessage: boolean) {
    super();
    this.isEmptyAMessage = isEmptyAMessage;
  }

  *push(text: string): Generator<string> {
    for (const part of text.split(/(?<=\n)/)) {
      this.line += part;
      if (part.endsWith("\n")) yield* this.endLine();
    }
  }

  *end(): Generator<string> {
    yield* this.endLine();
    yield* this.release(this.isMessage || this.isEmptyAMessage);
  }

  private *endLine(): Generator<string> {
    const { line } = this;
    const isHeading = HEADING.test(line);
    if (isHeading) yield* this.release(this.isMessage);
    this.isMessage ||= isHeading || !NO_FIELDS.test(line);
    this.hold(line);
    this.line = "";
  }
}
