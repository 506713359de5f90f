const usd = (tag, decimalMantissa) => ({
  tag,
  contents: {
    acommodity: 'USD',
    aprice: null,
    aquantity: { decimalMantissa, decimalPlaces: 2, floatingPoint: decimalMantissa / 100 },
    astyle: {
      ascommodityside: 'R',
      ascommodityspaced: true,
      asdecimalpoint: '.',
      asdigitgroups: null,
      asprecision: 2,
    },
  },
});
const [perShare, forEuros] = [usd('UnitPrice', 5025), usd('TotalPrice', 10800)];
const each = (paths: string[], value) => Object.fromEntries(paths.map((path) => [`body.${path}`, value]));
const bankTag = ['bank', 'north'];

/** The cluster's recording has the same steps. */
const inBoth = (steps) =>
  Object.fromEntries(
    Object.entries(steps).flatMap(([step, now]) => [
      [step, now],
      [`cluster-${step}`, now],
    ]),
  );

export const correctedHledger = [
  {
    release: '0.1.0',
    reason:
      "As in hledger-web, an account's sums keep their costs, and a sum of no postings is an empty list",
    now: inBoth({
      'ledger/82': {
        ...each(
          [0, 1, 5, 7, 8, 11, 13].map((account) => `${account}.aebalance`),
          [],
        ),
        ...each(
          ['0.aibalance.0.aprice', '1.aibalance.0.aprice', '3.aebalance.0.aprice', '3.aibalance.0.aprice'],
          perShare,
        ),
        ...each(
          ['0.aibalance.1.aprice', '1.aibalance.1.aprice', '4.aebalance.0.aprice', '4.aibalance.0.aprice'],
          forEuros,
        ),
      },
    }),
  },
  {
    release: '0.1.0',
    reason: "As in hledger-web, a posting's tags include its account's",
    now: inBoth({
      'ledger/85': each(
        [0, 1, 2, 1, 1, 1, 0, 1, 1].map((posting, entry) => `${entry}.tpostings.${posting}.ptags.0`),
        bankTag,
      ),
      'ledger/86': each(['0.0.tpostings.1.ptags.0', '0.1.tpostings.1.ptags.0'], bankTag),
    }),
  },
];
