import { UsageError } from "../support/errors.js";
import { guessTextForm, readByteText, type TextForm } from "./bytes/byte-text.js";
import { FrameSplitter } from "./bytes/frames.js";
import { checkLinesFlag, type DecodeFlags, isDelimited } from "./flags.js";
import { type Input, inputsOf, type Terminal, warnAt, withPlace } from "./io.js";
import { Printer } from "./printer.js";
import { linesOf } from "./text/lines.js";
import { Position } from "./text/position.js";
import { decodeText } from "./text/unicode.js";

const KAFKA_ONLY = ["topic", "beginning", "groupPrefix", "tls", "tlsCa", "tlsCert", "tlsKey", "sasl"] as const;

/** Returns whether every message could be decoded. Only Kafka goes on after a bad one; for files that throws. */
export async function decode(files: readonly string[], flags: DecodeFlags, terminal: Terminal): Promise<boolean> {
  if (flags.type === undefined && !flags.raw) {
    throw new UsageError("name the message with --type, since the bytes do not say. Or pass --raw for field numbers.");
  }
  checkLinesFlag(flags);
  if (flags.kafka !== undefined) {
    if (files.length > 0) throw new UsageError("name files or --kafka, not both.");
    return (await import("./kafka/consume.js")).consume(flags.kafka, flags, terminal);
  }
  const stray = KAFKA_ONLY.find((key) => flags[key] !== undefined);
  if (stray) throw new UsageError(`--${stray.replace(/[A-Z]/, "-$&").toLowerCase()} needs --kafka HOST:PORT.`);
  if (files.length === 0 && terminal.stdin().isTTY && flags.bytes === "binary") {
    throw new UsageError("no input. Name a file, pipe bytes in, or paste them with --bytes hex or --bytes base64.");
  }
  const inputs = inputsOf(files, terminal);
  const mayBeSeveral = inputs.length > 1 || isDelimited(flags.framing) || flags.lines === true;
  const printer = await Printer.create(flags, mayBeSeveral, terminal);
  for (const input of inputs) {
    if (printer.isDone) break;
    if (flags.bytes === "binary") await decodeBinary(input, printer, flags, terminal);
    else await decodeByteText(input, flags.bytes, printer, flags);
  }
  return true;
}

/** Hex or base64 that is read as binary fails, or else decodes to nonsense. Either way, the user gets a hint. */
async function decodeBinary(input: Input, printer: Printer, flags: DecodeFlags, terminal: Terminal): Promise<void> {
  let hint: string | undefined;
  async function* chunks(): AsyncGenerator<Buffer> {
    let isFirst = true;
    for await (const chunk of input.chunks()) {
      const form = isFirst ? guessTextForm(chunk) : undefined;
      if (form !== undefined) hint = `The input looks like ${form} text. If it is, pass --bytes ${form}.`;
      isFirst = false;
      yield chunk;
    }
  }
  const before = printer.warnings;
  await printAll(input.name, chunks(), printer, flags, () => hint);
  if (hint !== undefined && (flags.raw || printer.warnings > before)) warnAt(terminal, input.name, [hint]);
}

async function decodeByteText(
  { name, chunks }: Input,
  form: TextForm,
  printer: Printer,
  flags: DecodeFlags,
): Promise<void> {
  const texts = decodeText(chunks(), "For binary, drop --bytes");
  if (!flags.lines) return printAll(name, readByteText(form, texts, !isDelimited(flags.framing)), printer, flags);
  let number = 0;
  async function* lines(): AsyncGenerator<string> {
    try {
      yield* linesOf(texts);
    } catch (error) {
      throw withPlace(name, error);
    }
  }
  for await (const line of lines()) {
    number++;
    if (line.trim() === "") continue;
    const bytes = readByteText(form, [line], !isDelimited(flags.framing), new Position(number));
    await printAll(`${name}, line ${number}`, bytes, printer, flags);
    if (printer.isDone) return;
  }
}

async function printAll(
  source: string,
  chunks: AsyncIterable<Buffer>,
  printer: Printer,
  { framing, maxFrameSize }: DecodeFlags,
  hint?: () => string | undefined,
): Promise<void> {
  const splitter = new FrameSplitter(framing, maxFrameSize);
  try {
    for await (const chunk of chunks) {
      await printer.print(splitter.push(chunk), source, splitter);
      if (printer.isDone) return;
    }
    await printer.print(splitter.end(), source, splitter);
  } catch (error) {
    throw withPlace(`${source}: ${splitter.place}`, error, hint?.());
  }
}
