/** Computes once for each key. */
export function memo<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as V;
  };
}

/** Answers all the questions of one turn of the event loop with a single call. */
export function batched<Q, A>(ask: (questions: Q[]) => Promise<A[]>): (questions: readonly Q[]) => Promise<A[]> {
  let open: { questions: Q[]; answers: Promise<A[]> } | undefined;
  const start = (questions: Q[]): NonNullable<typeof open> => ({
    questions,
    answers: new Promise((resolve) => setImmediate(resolve)).then(() => {
      open = undefined;
      return questions.length > 0 ? ask(questions) : [];
    }),
  });
  return (questions) => {
    open ??= start([]);
    const first = open.questions.length;
    for (const question of questions) open.questions.push(question);
    return open.answers.then((answers) => answers.slice(first, first + questions.length));
  };
}

export function single<Q, A>(ask: (questions: readonly Q[]) => Promise<A[]>): (question: Q) => Promise<A> {
  return (question) => ask([question]).then(([answer]) => answer as A);
}

/** Asks about all at once, so that the queries share their round trips, and gives the first answer in order. */
export async function firstOf<T, R>(
  items: Iterable<T>,
  find: (item: T) => Promise<R | undefined>,
): Promise<R | undefined> {
  return (await Promise.all(Array.from(items, find))).find((found) => found !== undefined);
}
