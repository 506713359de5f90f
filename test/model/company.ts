/** The company of every history, as the requests that set it up. The model reads the same bodies. */
export const taxCodes = {
  S: { rates: [{ percent: '19' }, { from: '2024-12-28', percent: '21' }] },
  L: { rates: [{ percent: '2.25' }], recoverable: '0.5' },
  P: { rates: [{ percent: '7.7' }], point: 'payment' },
  C: { rates: [{ percent: '9.5' }], compound: true, point: 'payment' },
  W: { rates: [{ percent: '15' }], treatment: 'withholding' },
  R: { rates: [{ percent: '21' }], treatment: 'reverse-charge' },
};
export const items = ['mug', 'jug'];
export const warehouses = ['main', 'shop'];
export const yearEnd = '2024-12-31';
export const currencies = ['EUR', 'USD', 'JPY', 'KWD'];

/** The bank accounts in other currencies than the book's, each named after its currency. */
export const foreignBanks = (home) => currencies.filter((currency) => currency !== home).slice(-2);

export const setUpOf = (home) => [
  ...['customers/a', 'customers/b', 'vendors/a', 'vendors/b'].map((path) => [path, { name: path }]),
  ...items.map((name) => [`items/${name}`, { name, kind: 'product' }]),
  ...Object.entries(taxCodes).map(([name, code]) => [`tax-codes/${name}`, { name, ...code }]),
  ...foreignBanks(home).flatMap((name) => [
    [`accounts/Assets:${name}`, { role: 'cash', chart: 'standard' }],
    [`bank-accounts/${name}`, { name, currency: name, account: `Assets:${name}` }],
  ]),
];
