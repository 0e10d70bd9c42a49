/** Shorter runs show nothing. */
const QUIET_MS = 500;
const REDRAW_MS = 100;

/** One line on a terminal that says what a long run is doing. Anywhere else it prints nothing. */
export class Progress {
  private nextDraw = performance.now() + QUIET_MS;
  private isDrawn = false;
  private text = "";
  // Covers the waits, such as for protoc, in which nobody calls `show`.
  private readonly timer = setInterval(() => this.show(this.text), REDRAW_MS).unref();

  show(text: string): void {
    this.text = text;
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.isDrawn = true;
    process.stderr.write(`\r\x1b[K${text}`);
  }

  end(): void {
    clearInterval(this.timer);
    if (this.isDrawn) process.stderr.write("\r\x1b[K");
  }
}
