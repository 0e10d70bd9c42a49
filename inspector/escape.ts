// Keeps data from steering a terminal, and colours it.

/** Control characters but the line break, and those that reorder or break a line. */
const UNSAFE = /[^\n -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Such characters only occur within quotes, where JSON and the text format both read this escape. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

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
