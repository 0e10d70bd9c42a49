// Runs `decode` and `encode` on the process's own streams.
import type { DecodeFlags, EncodeFlags } from "../inspector/flags.js";
import type { Terminal } from "../inspector/io.js";
import { colour, wantsColour } from "./colour.js";
import { report, warn } from "./report.js";

export async function runDecode(files: readonly string[], flags: DecodeFlags): Promise<void> {
  const { decode } = await import("../inspector/decode.js");
  if (flags.kafka === undefined) return void (await decode(files, flags, openTerminal()));
  // KafkaJS may hold sockets and timers long after an error, so the process has to be ended.
  process.exit(await decode(files, flags, openTerminal()).then((areAllGood) => (areAllGood ? 0 : 1), report));
}

export async function runEncode(files: readonly string[], flags: EncodeFlags): Promise<void> {
  const { encode } = await import("../inspector/encode.js");
  await encode(files, flags, openTerminal());
}

function openTerminal(): Terminal {
  return {
    stdin: () => process.stdin,
    stdout: process.stdout,
    highlight: wantsColour() ? colour : (text) => text,
    warn: (text) => warn([text]),
    reportError: report,
  };
}
