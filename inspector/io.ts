import { createReadStream, fstatSync, statSync } from "node:fs";
import { warn } from "../cli/report.js";
import { DecodeError, EncodeError } from "../runtime/wire/errors.js";
import { InputError, reasonOf } from "../support/errors.js";
import { escapeControls } from "./escape.js";

export interface Input {
  readonly name: string;
  chunks(): AsyncGenerator<Buffer>;
}

/** No file, or `-`, is standard input. A wrong name fails before anything is read. */
export function inputsOf(files: readonly string[]): Input[] {
  return (files.length > 0 ? files : ["-"]).map((file) => {
    const name = file === "-" ? "standard input" : file;
    try {
      if ((file === "-" ? fstatSync(0) : statSync(file)).isDirectory()) throw { code: "EISDIR" };
    } catch (error) {
      throw new InputError(`${name}: ${reasonOf(error)}.`);
    }
    async function* chunks(): AsyncGenerator<Buffer> {
      try {
        yield* file === "-" ? process.stdin : createReadStream(file);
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
  private pieces: (string | Uint8Array)[] = [];
  private size = 0;

  constructor() {
    // Errors reach the callback of `write`. Without a listener they would also end the process.
    process.stdout.on("error", () => {});
    process.stderr.on("error", () => {});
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
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      process.stdout.write(data, done),
    );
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

export function warnAt(place: string, warnings: readonly string[]): void {
  warn(warnings.map((warning) => escapeControls(`${place}: ${warning}`)));
}

/** Says where bad data was met. Any other error passes through. */
export function withPlace(place: string, error: unknown, reword = (message: string): string => message): unknown {
  const isAboutData = error instanceof DecodeError || error instanceof EncodeError || error instanceof InputError;
  if (!isAboutData || error instanceof OutputError) return error;
  const message = reword(error.message)
    // The runtime's advice is for programs.
    .replace(/is not in the registry.*?(?=, at line|$)/, "is not in the schemas: add its own with --schema")
    .replace("deeper than maxDepth", "deeper than 100 levels");
  return new InputError(escapeControls(`${place}: ${message}${/[.?]$/.test(message) ? "" : "."}`), { cause: error });
}
