import { type Command, InvalidArgumentError, Option } from "commander";
import {
  BYTE_FORMS,
  type DecodeFlags,
  type EncodeFlags,
  FORMATS,
  FRAMINGS,
  SASL_MECHANISMS,
} from "../../inspector/flags.js";
import { collect, collectRoot } from "../flags.js";

const LARGEST_INT32 = 2 ** 31 - 1;

export function addDecode(program: Command): void {
  withCommonFlags(program.command("decode").description("print protobuf data as JSON or in the text format"))
    .option("--complete", "print every key, also of fields that are zero or unset")
    .addOption(
      new Option("--raw", "use no schema: print field numbers and values").conflicts([
        "type",
        "schema",
        "include",
        "config",
        "complete",
      ]),
    )
    .optionsGroup("Kafka:")
    .option("--kafka <host:port>", "read a topic from these brokers, with commas between them", parseBrokers)
    .option("--topic <name>", "the topic; the committed records of all its partitions are read")
    .option("--beginning", "start at the oldest record, not at the end")
    .option("--group-prefix <prefix>", "has no effect, since no consumer group is joined")
    .option("--tls", "connect with TLS")
    .option("--tls-ca <file>", "TLS, trusting this certificate authority")
    .option("--tls-cert <file>", "TLS, with this client certificate")
    .option("--tls-key <file>", "its key; a passphrase comes from KAFKA_KEY_PASSPHRASE")
    .addOption(
      new Option("--sasl <mechanism>", "log in with KAFKA_USERNAME and KAFKA_PASSWORD, or KAFKA_TOKEN").choices(
        SASL_MECHANISMS,
      ),
    )
    .addHelpText(
      "after",
      `
Examples:
  strictproto decode order.bin --schema proto --type shop.v1.Order
  strictproto decode orders.bin --type Order --framing varint | jq .id
  echo 08 96 01 | strictproto decode --raw --bytes hex
  strictproto decode --kafka localhost:9092 --topic orders --beginning --type Order --framing confluent`,
    )
    .action(async (files: string[], flags: DecodeFlags) => {
      await (await import("../inspect.js")).runDecode(files, flags);
    });
}

export function addEncode(program: Command): void {
  withCommonFlags(program.command("encode").description("turn JSON, JSON Lines or the text format into protobuf data"))
    .option("--complete", "fail on a missing key in JSON; null says that a field is unset")
    .option("--schema-id <n>", "the schema's ID in the registry, for --framing confluent", parseWholeNumber)
    .addHelpText(
      "after",
      `
Examples:
  strictproto encode order.json --schema proto --type shop.v1.Order > order.bin
  strictproto encode orders.jsonl --type Order --framing varint --complete > orders.bin
  echo 'id: "A1"' | strictproto encode --type Order --format text --bytes hex`,
    )
    .action(async (files: string[], flags: EncodeFlags) => {
      await (await import("../inspect.js")).runEncode(files, flags);
    });
}

function withCommonFlags(command: Command): Command {
  const choice = (flag: string, description: string, choices: readonly string[]): Option =>
    new Option(flag, description).choices(choices).default(choices[0]);
  return command
    .argument("[files...]", "the input; standard input if there is none, or for -")
    .option("--type <name>", "the message: its full name, or an unambiguous short one")
    .option(
      "--schema <path>",
      "a folder, a .proto, a descriptor set or a folder of sets (default: the config's input, FDSET_PATH, ~/.pq)",
      collect,
    )
    .option("-I, --include <root>", "another import root", collectRoot)
    .option("--config <file>", "a config other than strictproto.config.ts")
    .addOption(choice("--framing <kind>", "what stands before each message", FRAMINGS))
    .addOption(choice("--format <format>", "how the messages are written as text", FORMATS))
    .addOption(choice("--bytes <form>", "how the bytes are written", BYTE_FORMS))
    .option("--lines", "with --bytes hex or base64: each line is one message")
    .option("--count <n>", "stop after this many messages", parseWholeNumber)
    .addOption(
      new Option("--max-frame-size <size>", "refuse a larger message, also after unzipping")
        .argParser(parseSize)
        .default(64 * 2 ** 20, "64MiB"),
    );
}

function parseWholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LARGEST_INT32) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 0 to ${LARGEST_INT32}.`);
}

function parseSize(text: string): number {
  const [, digits, unit = ""] = /^(\d+) ?(?:([KMG])i?)?B?$/i.exec(text) ?? [];
  const size = Number(digits) * 1024 ** ["", "K", "M", "G"].indexOf(unit.toUpperCase());
  if (size >= 1 && size <= 2 ** 31) return size;
  throw new InvalidArgumentError("Expected a number of bytes or a size such as 256MiB, up to 2GiB.");
}

function parseBrokers(text: string, earlier: readonly string[] = []): string[] {
  const brokers = text.split(",").map((broker) => broker.trim());
  const isValid = (broker: string): boolean => {
    const port = Number(/^[\w.-]+:(\d+)$/.exec(broker)?.[1]);
    return port >= 1 && port <= 65535;
  };
  if (brokers.every(isValid)) return [...earlier, ...brokers];
  throw new InvalidArgumentError("Expected a host name or IPv4 address and a port, such as localhost:9092.");
}
