import { InputError } from "../../support/errors.js";
import { Position } from "./position.js";

/** Well below the longest string that Node can hold. */
const LONGEST_TEXT = 400_000_000;

/** Cuts a text into that of each message, as it arrives. */
export abstract class TextSplitter {
  /** Where the message starts that was last handed out, or that is being read. */
  readonly start = new Position();
  private parts: string[] = [];
  private length = 0;

  abstract push(text: string): Generator<string>;
  abstract end(): Generator<string>;

  protected hold(text: string): void {
    this.parts.push(text);
    this.length += text.length;
    if (this.length > LONGEST_TEXT) throw new InputError(`the message has no end within ${LONGEST_TEXT} characters`);
  }

  /** Hands out what is held, if it is a message, and moves past it. */
  protected *release(isMessage: boolean): Generator<string> {
    const text = this.parts.join("");
    [this.parts, this.length] = [[], 0];
    if (isMessage) yield text;
    this.start.advance(text);
  }
}
