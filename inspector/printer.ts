import type { Frame, FrameSplitter } from "./bytes/frames.js";
import { failureInTrailers } from "./bytes/trailers.js";
import { Mismatches } from "./dynamic/mismatches.js";
import { escapeControls } from "./escape.js";
import type { DecodeFlags } from "./flags.js";
import { Output, type Terminal, warnAt } from "./io.js";
import { parseRaw, rawToJson, rawToText } from "./raw.js";
import type { Render } from "./render.js";
import { headingOf } from "./text/split-text.js";

/** Prints messages until `--count` is reached or nobody reads on. */
export class Printer {
  /** How many warnings the messages so far have caused. */
  warnings = 0;
  private readonly terminal: Terminal;
  private readonly output: Output;
  private readonly render: Render;
  private readonly mismatches: Mismatches;
  private readonly hasHeadings: boolean;
  private readonly limit: number;
  private printed = 0;

  private constructor(terminal: Terminal, render: Render, mismatches: Mismatches, hasHeadings: boolean, limit: number) {
    this.terminal = terminal;
    this.output = new Output(terminal.stdout);
    this.render = render;
    this.mismatches = mismatches;
    this.hasHeadings = hasHeadings;
    this.limit = limit;
  }

  static async create(flags: DecodeFlags, mayBeSeveral: boolean, terminal: Terminal): Promise<Printer> {
    const { type, format, count = Number.POSITIVE_INFINITY } = flags;
    const indent = terminal.stdout.isTTY ? 2 : 0;
    const mismatches = new Mismatches();
    const raw: Render = ({ bytes }) =>
      format === "text" ? rawToText(parseRaw(bytes)) : `${JSON.stringify(rawToJson(parseRaw(bytes)), null, indent)}\n`;
    const render =
      type === undefined
        ? raw
        : await (await import("./render.js")).typedRenderer(type, flags, indent, mismatches, terminal.warn);
    return new Printer(terminal, render, mismatches, format === "text" && mayBeSeveral, count);
  }

  get isDone(): boolean {
    return this.printed >= this.limit || this.output.isClosed;
  }

  /** Whatever fails, the messages before it are printed. `source` and `splitter` say where a warning belongs. */
  async print(frames: Iterable<Frame>, source: string, splitter: FrameSplitter): Promise<void> {
    const { output } = this;
    try {
      for (const frame of frames) {
        const warnings = frame.isTrailers ? failureInTrailers(frame.bytes) : this.add(frame);
        if (warnings.length > 0 || output.isFull) await output.flush();
        if (warnings.length > 0) warnAt(this.terminal, `${source}: ${splitter.place}`, warnings);
        this.warnings += warnings.length;
        if (this.isDone) return;
      }
    } finally {
      await output.flush();
    }
  }

  /** Adds a message to the output, and returns the new ways in which it does not fit its type. */
  private add(frame: Frame): string[] {
    this.mismatches.forgetSince(0);
    const body = escapeControls(this.render(frame));
    this.printed++;
    this.output.add(this.terminal.highlight(this.hasHeadings ? headingOf(this.printed) + body : body));
    return this.mismatches.take();
  }
}
