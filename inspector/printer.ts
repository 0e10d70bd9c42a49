import type { Frame, FrameSplitter } from "./bytes/frames.js";
import { Mismatches } from "./dynamic/mismatches.js";
import { colour, escapeControls, wantsColour } from "./escape.js";
import type { DecodeFlags } from "./flags.js";
import { Output, warnAt } from "./io.js";
import { parseRaw, rawToJson, rawToText } from "./raw.js";
import type { Render } from "./render.js";
import { headingOf } from "./text/split-text.js";

/** Prints messages until `--count` is reached or nobody reads on. */
export class Printer {
  private readonly output = new Output();
  private readonly isColoured = wantsColour();
  private readonly render: Render;
  private readonly mismatches: Mismatches;
  private readonly hasHeadings: boolean;
  private readonly limit: number;
  private printed = 0;

  private constructor(render: Render, mismatches: Mismatches, hasHeadings: boolean, limit: number) {
    this.render = render;
    this.mismatches = mismatches;
    this.hasHeadings = hasHeadings;
    this.limit = limit;
  }

  static async create(flags: DecodeFlags, mayBeSeveral: boolean): Promise<Printer> {
    const { type, format, count = Number.POSITIVE_INFINITY } = flags;
    const indent = process.stdout.isTTY ? 2 : 0;
    const mismatches = new Mismatches();
    const raw: Render = ({ bytes }) =>
      format === "text" ? rawToText(parseRaw(bytes)) : `${JSON.stringify(rawToJson(parseRaw(bytes)), null, indent)}\n`;
    const render =
      type === undefined ? raw : await (await import("./render.js")).typedRenderer(type, flags, indent, mismatches);
    return new Printer(render, mismatches, format === "text" && mayBeSeveral, count);
  }

  get isDone(): boolean {
    return this.printed >= this.limit || this.output.isClosed;
  }

  /** Whatever fails, the messages before it are printed. `source` and `splitter` say where a warning belongs. */
  async print(frames: Iterable<Frame>, source: string, splitter: FrameSplitter): Promise<void> {
    const { output, mismatches } = this;
    try {
      for (const frame of frames) {
        mismatches.forgetSince(0);
        const body = escapeControls(this.render(frame));
        const text = this.hasHeadings ? headingOf(this.printed + 1) + body : body;
        output.add(this.isColoured ? colour(text) : text);
        this.printed++;
        const warnings = mismatches.take();
        if (warnings.length > 0 || output.isFull) await output.flush();
        if (warnings.length > 0) warnAt(`${source}: ${splitter.place}`, warnings);
        if (this.isDone) return;
      }
    } finally {
      await output.flush();
    }
  }
}
