// Keeps data from steering a terminal.

/** Control characters but the line break, and those that reorder or break a line. */
const UNSAFE = /[^\n -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** Such characters only occur within quotes, where JSON and the text format both read this escape. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
