import { fromJsonString } from "../runtime/json/from-json.js";
import { fromText } from "../runtime/text/from-text.js";
import { DecodeError } from "../runtime/wire/errors.js";
import { messageAt } from "../runtime/wire/fault.js";
import { InputError, UsageError } from "../support/errors.js";
import { ByteTextWriter } from "./bytes/byte-text.js";
import { type ConfluentSchema, tooLarge, writeHeader } from "./bytes/framing.js";
import { DynamicTypes } from "./dynamic/types.js";
import { checkLinesFlag, type EncodeFlags, FRAMINGS, isDelimited } from "./flags.js";
import { type Input, inputsOf, Output, type Terminal, withPlace } from "./io.js";
import { type FoundType, findType, indexesOf } from "./schema/find-type.js";
import { loadSchemas } from "./schema/load.js";
import { jsonSyntaxHint } from "./text/json-hints.js";
import { JsonSplitter } from "./text/split-json.js";
import { TextFormatSplitter } from "./text/split-text.js";
import { decodeText } from "./text/unicode.js";

export async function encode(files: readonly string[], flags: EncodeFlags, terminal: Terminal): Promise<void> {
  const { type, framing, schemaId } = flags;
  if (type === undefined) throw new UsageError("name the message with --type.");
  if (framing === "confluent" && schemaId === undefined)
    throw new UsageError("--framing confluent needs --schema-id N.");
  if (framing !== "confluent" && schemaId !== undefined) throw new UsageError("--schema-id needs --framing confluent.");
  checkLinesFlag(flags);
  if (flags.complete && flags.format === "text") throw new UsageError("--complete is for JSON, not for --format text.");
  if (flags.bytes === "binary" && terminal.stdout.isTTY) {
    throw new UsageError("will not write binary to a terminal. Redirect it, or pass --bytes hex or --bytes base64.");
  }
  const inputs = inputsOf(files, terminal);
  await new Encoder(findType(await loadSchemas(flags, terminal.warn), type, terminal.warn), flags, terminal).run(
    inputs,
  );
}

class Encoder {
  private readonly terminal: Terminal;
  private readonly output: Output;
  private readonly flags: EncodeFlags;
  private readonly toBytes: (text: string) => Uint8Array;
  private readonly schema: ConfluentSchema | undefined;
  private readonly textWriter: ByteTextWriter | undefined;
  /** Whether a top-level JSON array holds several messages. For `Value` and `ListValue`, the array is the message. */
  private readonly opensArrays: boolean;
  private encoded = 0;

  constructor(found: FoundType, flags: EncodeFlags, terminal: Terminal) {
    const types = new DynamicTypes(found.schemas);
    const type = types.typeOf(found.message);
    const parse = flags.format === "text" ? fromText : fromJsonString;
    const options = { registry: types.registry, complete: flags.complete };
    this.flags = flags;
    this.terminal = terminal;
    this.output = new Output(terminal.stdout);
    this.toBytes = (text) => type.encode(parse(type, text, options));
    this.schema = flags.schemaId === undefined ? undefined : { schemaId: flags.schemaId, indexes: indexesOf(found) };
    this.textWriter = flags.bytes === "binary" ? undefined : new ByteTextWriter(flags.bytes);
    this.opensArrays = !/^google\.protobuf\.(List)?Value$/.test(type.typeName);
  }

  async run(inputs: readonly Input[]): Promise<void> {
    const isStream = isDelimited(this.flags.framing) || this.flags.lines === true;
    let isWhole = false;
    try {
      for (const input of inputs) if (!this.isDone) await this.read(input, isStream);
      if (this.encoded === 0 && !isStream && !this.isDone) throw new InputError("the input holds no message.");
      isWhole = true;
    } finally {
      // Frames before an error are whole messages. A lone message is only right if all the input was.
      if (this.encoded > 0 && (isStream || isWhole)) {
        if (this.textWriter && !this.flags.lines) this.output.add(this.textWriter.end());
        await this.output.flush();
      }
    }
  }

  private get isDone(): boolean {
    return this.encoded === this.flags.count || this.output.isClosed;
  }

  private async read({ name, chunks }: Input, isStream: boolean): Promise<void> {
    const isJson = this.flags.format === "json";
    const splitter = isJson ? new JsonSplitter(this.opensArrays) : new TextFormatSplitter(!isStream);
    const before = this.encoded;
    /** The text of the message that is being encoded. */
    let current: string | undefined;
    const addAll = (texts: Iterable<string>): void => {
      for (const text of texts) {
        current = text;
        this.add(text, isStream);
        current = undefined;
        if (this.isDone) return;
      }
    };
    try {
      for await (const text of decodeText(chunks(), "Save it as UTF-8")) {
        addAll(splitter.push(text));
        if (isStream) await this.output.flush();
        if (this.isDone) return;
      }
      addAll(splitter.end());
    } catch (error) {
      const place = `${name}: message ${this.encoded - before + 1} at line ${splitter.start.line}`;
      if (current === undefined || !(error instanceof DecodeError) || error.position === undefined) {
        throw withPlace(place, error);
      }
      const hint = isJson && error.code === "malformed" ? jsonSyntaxHint(current, error.position.offset) : undefined;
      const inWholeInput = messageAt(error, splitter.start.translate(error.position));
      throw withPlace(place, new DecodeError(inWholeInput, { code: error.code, cause: error }), hint);
    }
  }

  private add(text: string, isStream: boolean): void {
    const { framing, maxFrameSize } = this.flags;
    const bytes = this.toBytes(text);
    if (this.encoded > 0 && !isStream) {
      throw new InputError(
        `--framing ${framing} holds one message. For more, use ${FRAMINGS.filter(isDelimited).join(", ")} or --lines`,
      );
    }
    if (bytes.length > maxFrameSize) throw tooLarge(`has ${bytes.length} bytes, more than`, maxFrameSize);
    for (const piece of [writeHeader(framing, bytes.length, this.schema), bytes]) {
      this.output.add(this.textWriter?.push(piece) ?? piece);
    }
    this.encoded++;
    if (this.textWriter === undefined || !this.flags.lines) return;
    this.output.add(this.textWriter.end());
    if (bytes.length === 0 && framing === "none") {
      this.terminal.warn(`message ${this.encoded} has no bytes, so its line is empty, and decode --lines skips it.`);
    }
  }
}
