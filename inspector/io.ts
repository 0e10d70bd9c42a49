import { createReadStream, fstatSync, statSync } from "node:fs";
import type { Readable, Writable } from "node:stream";
import { DecodeError, EncodeError } from "../runtime/wire/errors.js";
import { DEFAULT_MAX_DEPTH } from "../runtime/wire/reader.js";
import { InputError, reasonOf } from "../support/errors.js";
import { escapeControls } from "./escape.js";

/** The streams that `decode` and `encode` work on, and where their warnings and errors go. */
export interface Terminal {
  /** Standard input. It is a function, since Node opens the stream when it is first asked for. */
  stdin(): Readable & { readonly isTTY?: boolean };
  readonly stdout: Writable & { readonly isTTY?: boolean };
  /** Gives a printed message its colours, if it is to have any. */
  highlight(text: string): string;
  warn(text: string): void;
  /** For an error after which the run goes on. */
  reportError(error: unknown): void;
}

export interface Input {
  readonly name: string;
  chunks(): AsyncGenerator<Buffer>;
}

/** No file, or `-`, is standard input. A wrong name fails before anything is read. */
export function inputsOf(files: readonly string[], terminal: Terminal): Input[] {
  return (files.length > 0 ? files : ["-"]).map((file) => {
    const name = file === "-" ? "standard input" : file;
    try {
      if ((file === "-" ? fstatSync(0) : statSync(file)).isDirectory()) throw { code: "EISDIR" };
    } catch (error) {
      throw new InputError(`${name}: ${reasonOf(error)}.`);
    }
    async function* chunks(): AsyncGenerator<Buffer> {
      try {
        yield* file === "-" ? terminal.stdin() : createReadStream(file);
      } catch (error) {
        throw new InputError(reasonOf(error));
      }
    }
    return { name, chunks };
  });
}

/** Standard output. It gathers what one chunk of input gives, and a slow reader holds up the input. */
export class Output {
  /** Whether the reader has gone, as `head` does. */
  isClosed = false;
  private readonly stream: Writable;
  private pieces: (string | Uint8Array)[] = [];
  private size = 0;

  constructor(stream: Writable) {
    this.stream = stream;
    // Errors reach the callback of `write`. Without a listener they would also end the process.
    stream.on("error", () => {});
  }

  /** Small input can stand for much output, when it is compressed. */
  get isFull(): boolean {
    return this.size > 1 << 20;
  }

  /** All pieces are text, or all are bytes. */
  add(piece: string | Uint8Array): void {
    this.pieces.push(piece);
    this.size += piece.length;
  }

  async flush(): Promise<void> {
    const { pieces, size } = this;
    [this.pieces, this.size] = [[], 0];
    if (size === 0 || this.isClosed) return;
    const data = typeof pieces[0] === "string" ? pieces.join("") : Buffer.concat(pieces as Uint8Array[]);
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => this.stream.write(data, done));
    if (!error) return;
    this.isClosed = true;
    if (error.code !== "EPIPE" && error.code !== "ECONNRESET") throw new OutputError(reasonOf(error));
  }
}

class OutputError extends InputError {
  constructor(reason: string) {
    super(`cannot write the output: ${reason}.`);
  }
}

export function warnAt(terminal: Terminal, place: string, warnings: readonly string[]): void {
  for (const warning of warnings) terminal.warn(escapeControls(`${place}: ${warning}`));
}

/** Says where bad data was met, and adds a `hint`. Any other error passes through. */
export function withPlace(place: string, error: unknown, hint?: string): unknown {
  const isFromCodec = error instanceof DecodeError || error instanceof EncodeError;
  if (!(isFromCodec || error instanceof InputError) || error instanceof OutputError) return error;
  const limit = isFromCodec && error.code === "maxDepth" ? `Here that is ${DEFAULT_MAX_DEPTH} levels` : undefined;
  const sentences = [error.message, limit, hint].flatMap((text) => text?.replace(/(?<![.?])$/, ".") ?? []);
  return new InputError(escapeControls(`${place}: ${sentences.join(" ")}`), { cause: error });
}
