import { UsageError } from "../support/errors.js";
import { readByteText } from "./bytes/byte-text.js";
import { FrameSplitter } from "./bytes/frames.js";
import { type DecodeFlags, isDelimited } from "./flags.js";
import { inputsOf, withPlace } from "./io.js";
import { Printer } from "./printer.js";
import { decodeText } from "./text/unicode.js";

const KAFKA_ONLY = ["topic", "beginning", "groupPrefix", "tls", "tlsCa", "tlsCert", "tlsKey", "sasl"] as const;

/** Returns the exit code. */
export async function decode(files: readonly string[], flags: DecodeFlags): Promise<number> {
  if (flags.type === undefined && !flags.raw) {
    throw new UsageError("name the message with --type, since the bytes do not say. Or pass --raw for field numbers.");
  }
  if (flags.kafka !== undefined) {
    if (files.length > 0) throw new UsageError("name files or --kafka, not both.");
    return (await import("./kafka/consume.js")).consume(flags.kafka, flags);
  }
  const stray = KAFKA_ONLY.find((key) => flags[key] !== undefined);
  if (stray) throw new UsageError(`--${stray.replace(/[A-Z]/, "-$&").toLowerCase()} needs --kafka HOST:PORT.`);
  if (files.length === 0 && process.stdin.isTTY && flags.bytes === "binary") {
    throw new UsageError("no input. Name a file, pipe bytes in, or paste them with --bytes hex or --bytes base64.");
  }
  await decodeFiles(files, flags);
  return 0;
}

async function decodeFiles(files: readonly string[], flags: DecodeFlags): Promise<void> {
  const inputs = inputsOf(files);
  const printer = await Printer.create(flags, inputs.length > 1 || isDelimited(flags.framing));
  for (const { name, chunks } of inputs) {
    if (printer.isDone) return;
    const splitter = new FrameSplitter(flags.framing, flags.maxFrameSize);
    const bytes =
      flags.bytes === "binary" ? chunks() : readByteText(flags.bytes, decodeText(chunks(), "For binary, drop --bytes"));
    try {
      for await (const chunk of bytes) {
        await printer.print(splitter.push(chunk), name, splitter);
        if (printer.isDone) return;
      }
      await printer.print(splitter.end(), name, splitter);
    } catch (error) {
      throw withPlace(`${name}: ${splitter.place}`, error);
    }
  }
}
