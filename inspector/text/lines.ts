/** Cuts a text that arrives in pieces into its lines, without their line breaks. */
export async function* linesOf(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let started = "";
  for await (const text of texts) {
    const [first = "", ...others] = text.split("\n");
    started += first;
    for (const next of others) {
      yield started;
      started = next;
    }
  }
  yield started;
}
