// Colours decoded messages for a terminal.

export function wantsColour(): boolean {
  return process.stdout.isTTY === true && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb";
}

const TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*"|#.*|[\w.+/-]+)(?=(:| \{)?)/g;
const [KEY, STRING, LITERAL, COMMENT] = ["1;34", "32", "33", "2"];

/** For indented JSON and for the text format. */
export function colour(text: string): string {
  return text.replace(TOKEN, (token, _, afterKey: string | undefined) => {
    const style = afterKey ? KEY : token.startsWith('"') ? STRING : token.startsWith("#") ? COMMENT : LITERAL;
    return `\x1b[${style}m${token}\x1b[0m`;
  });
}
