/** The bill is dated 1 March and approved on 2 March. Net 30 from its own date is 31 March. */
const ownDates = (...paths: string[]) =>
  Object.fromEntries(
    paths.flatMap((path) => [
      [`${path}.date`, '2026-03-01'],
      [`${path}.dueDate`, '2026-03-31'],
    ]),
  );

export const correctedTax = [
  {
    release: '0.1.0',
    reason: 'A bill keeps its own date, and its terms count from that',
    isOnlyForNewWrites: true,
    now: {
      ...Object.fromEntries(
        [24, 25, 26, 27, 28, 29, 30, 48].map((step) => [`purchases/${step}`, ownDates('body')]),
      ),
      'purchases/47': ownDates('body.records.6'),
      'purchases/52': ownDates('body.records.0'),
      'purchases/77': ownDates(...[17, 20, 23].map((index) => `body.${index}.data.record`)),
    },
  },
];
