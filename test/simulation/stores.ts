/** What the SQLite stores lack of a cluster's: calls for many books at once, and the relay's positions. */
export const withManyReads = (log) => ({
  ...log,
  readMany: (spans) => Promise.all(spans.map(({ book, after, limit }) => log.read(book, after, limit))),
});

export const withManyLookUps = (snapshots) => ({
  ...snapshots,
  loadMany: (books) => Promise.all(books.map((book) => snapshots.load(book))),
  factListsMany: (requests) =>
    Promise.all(requests.map(({ book, topics, position }) => snapshots.factLists(book, topics, position))),
});

export function publishedInMemory() {
  const saved = { events: new Map(), balances: new Map() };
  const at = (topic, book) => saved[topic].get(book) ?? { position: 0, hash: '', claimed: null };
  const stillAfter = (topic, runs) => runs.filter(({ book, after }) => at(topic, book).position === after);
  return {
    get: async (topic, books) => new Map([...saved[topic]].filter(([book]) => books.includes(book))),
    claim: async (topic, runs) =>
      new Map(
        stillAfter(topic, runs).map(({ book, end }) => {
          saved[topic].set(book, { ...at(topic, book), claimed: at(topic, book).claimed ?? end });
          return [book, at(topic, book).claimed];
        }),
      ),
    async advance(topic, runs) {
      for (const { book, position, hash } of stillAfter(topic, runs))
        saved[topic].set(book, { position, hash, claimed: null });
    },
    forget: () => Promise.reject(new Error('The log is never replaced here')),
    removals: async () => 0,
  };
}
