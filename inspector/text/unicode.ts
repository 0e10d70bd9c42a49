import { InputError } from "../../support/errors.js";
import { Position } from "./position.js";

type Decoder = InstanceType<typeof TextDecoder>;

/**
 * Reads UTF-8 or UTF-16, with or without a byte-order mark, and turns every kind of line end into "\n".
 * The text before a bad byte comes out before the error.
 */
export async function* decodeText(chunks: AsyncIterable<Buffer>, hint: string): AsyncGenerator<string> {
  const position = new Position();
  let decoder: Decoder | undefined;
  // An error loses the half character that a decoder holds. This one stays a chunk behind, and still has it.
  let spare: Decoder | undefined;
  let endsInReturn = false;
  let head = Buffer.alloc(0);
  function* decode(bytes: Buffer, stream: boolean): Generator<string> {
    decoder ??= new TextDecoder(encodingOf(bytes), { fatal: true });
    spare ??= new TextDecoder(decoder.encoding, { fatal: true });
    let text: string;
    let isValid = true;
    try {
      text = decoder.decode(bytes, { stream });
      spare.decode(bytes, { stream });
    } catch {
      text = textBeforeError(spare, bytes);
      isValid = false;
    }
    const lines = text.slice(endsInReturn && text.startsWith("\n") ? 1 : 0).replace(/\r\n?/g, "\n");
    if (text !== "") endsInReturn = text.endsWith("\r");
    position.advance(lines);
    yield lines;
    if (!isValid)
      throw new InputError(`the text is not valid ${decoder.encoding.toUpperCase()} in line ${position.line}. ${hint}`);
  }
  for await (const chunk of chunks) {
    if (decoder !== undefined) yield* decode(chunk, true);
    else {
      head = Buffer.concat([head, chunk]);
      if (head.length >= 2) yield* decode(head, true);
    }
  }
  yield* decode(decoder === undefined ? head : Buffer.alloc(0), false);
}

function textBeforeError(decoder: Decoder, bytes: Buffer): string {
  let text = "";
  try {
    for (const byte of bytes) text += decoder.decode(Uint8Array.of(byte), { stream: true });
  } catch {
    // The bad byte is reached.
  }
  return text;
}

/** Without a mark, UTF-16 shows in the NUL beside its first character, which in all these formats is ASCII. */
function encodingOf([first, second, third, fourth]: Buffer): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new InputError("the input is binary, or text in UTF-32. Text must be UTF-8 or UTF-16");
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}
