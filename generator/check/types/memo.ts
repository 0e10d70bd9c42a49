/** Computes once for each key. */
export function memo<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

/** Answers all the questions of one turn of the event loop with a single call. */
export function gathered<Q, A>(ask: (questions: Q[]) => Promise<A[]>): (question: Q) => Promise<A> {
  let open: { questions: Q[]; answers: Promise<A[]> } | undefined;
  return (question) => {
    if (!open) {
      const questions: Q[] = [];
      const answers = new Promise((resolve) => setImmediate(resolve)).then(() => {
        open = undefined;
        return ask(questions);
      });
      open = { questions, answers };
    }
    const index = open.questions.push(question) - 1;
    return open.answers.then((answers) => answers[index] as A);
  };
}

/** Asks about all at once, so that the queries share their round trips, and gives the first answer in order. */
export async function firstOf<T, R>(
  items: Iterable<T>,
  find: (item: T) => Promise<R | undefined>,
): Promise<R | undefined> {
  return (await Promise.all(Array.from(items, find))).find((found) => found !== undefined);
}
