/** Computes once for each key. */
export function memo<K, V>(compute: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const cached = known.get(key);
    if (cached !== undefined || known.has(key)) return cached as V;
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}

/** Answers all the questions of one turn of the event loop with a single call, in which each is asked once. */
export function batched<Q, A>(ask: (questions: Q[]) => Promise<A[]>): (questions: readonly Q[]) => Promise<A[]> {
  let open: { places: Map<Q, number>; answers: Promise<A[]> } | undefined;
  const start = (places: Map<Q, number>): NonNullable<typeof open> => ({
    places,
    answers: new Promise((resolve) => setImmediate(resolve)).then(() => {
      open = undefined;
      return places.size > 0 ? ask([...places.keys()]) : [];
    }),
  });
  return (questions) => {
    open ??= start(new Map());
    const { places, answers } = open;
    const own = questions.map((question) => {
      if (!places.has(question)) places.set(question, places.size);
      return places.get(question) as number;
    });
    return answers.then((all) => own.map((place) => all[place] as A));
  };
}

/** Makes a function for one question out of a function for many. */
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
