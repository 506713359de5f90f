import Decimal from 'decimal.js';
import fc from 'fast-check';
import {
  Balance,
  convert,
  decimalPlaces,
  formatAmount,
  multiply,
  PriceGraph,
  round,
  scanAmount,
  shiftPoint,
  Sum,
  withPlaces,
} from '.';

const Reference = Decimal.clone({ precision: 1000 });
const quantities = fc
  .tuple(
    fc
      .constantFrom(3n, 14n, 15n, 16n, 40n)
      .chain((digits) => fc.bigInt({ min: 1n - 10n ** digits, max: 10n ** digits - 1n })),
    fc.oneof(fc.constantFrom(0, 0, 2), fc.nat(7), fc.nat(30)),
  )
  .map(([units, places]) => new Reference(`${units}e-${places}`).toFixed(places));

describe('quantities', () => {
  it('sum as scaled integers exactly as they do as decimals', () => {
    fc.assert(
      fc.property(fc.array(quantities), (terms) => {
        const sum = terms.reduce((total, term) => total.add(term), new Sum());
        expect(withPlaces(sum.quantity, 0)).toBe(Reference.sum(0, ...terms).toFixed());
        expect(terms.reduce((total, term) => total.add(term, -1), sum).sign).toBe(0);
      }),
      { seed: 1, numRuns: 1_000 },
    );
  });

  it('move their point as decimals do', () => {
    fc.assert(
      fc.property(quantities, fc.integer({ min: -40, max: 40 }), (quantity, exponent) => {
        const places = Math.max(0, decimalPlaces(quantity) - exponent);
        expect(shiftPoint(quantity, exponent)).toBe(new Reference(`${quantity}e${exponent}`).toFixed(places));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('multiply as scaled integers exactly as they do as decimals', () => {
    fc.assert(
      fc.property(quantities, quantities, (left, right) => {
        expect(multiply(left, right)).toBe(new Reference(left).times(right).toFixed());
      }),
      {
        seed: 1,
        numRuns: 500,
        examples: [
          ['-0.00', '5'],
          ['2.50', '40'],
        ],
      },
    );
  });

  it('stay exact past the largest whole number that a float holds', () => {
    const sum = new Sum();
    for (let count = 0; count < 100; count++) sum.add('999999999999999').addSum(new Sum().add('2'));
    expect(sum.quantity).toBe('100000000000000100');
  });

  it('multiply without rounding, however long they are', () => {
    const nines = '9'.repeat(255);
    expect(multiply(nines, nines)).toBe((BigInt(nines) ** 2n).toString());
  });

  it.each([
    ['0.125', 2, '0.12'],
    ['0.135', 2, '0.14'],
    ['-0.004', 2, '0.00'],
    ['7', 2, '7.00'],
  ])('round %s to %d places as %s', (quantity, places, expected) => {
    expect(round(quantity, places)).toBe(expected);
  });

  it('leave a balance when they cancel', () => {
    const amounts = ['0.1', '0.2', '-0.3'].map((quantity) => ({ quantity, commodity: 'USD' }));
    expect(Balance.of(amounts).amounts()).toEqual([]);
  });
});

describe('written amounts', () => {
  const scan = (text, dialect, declared?) => scanAmount(text, 0, { dialect, decimalMarkOf: () => declared });

  it.each([
    ['ledger', '$1,000', '1000', '$'],
    ['hledger', '$1,000', '1.000', '$'],
    ['ledger', '-$ 12.50', '-12.50', '$'],
    ['ledger', '1.234,56 EUR', '1234.56', 'EUR'],
    ['ledger', '12,40€', '12.40', '€'],
    ['ledger', '"Fund 1" -3', '-3', 'Fund 1'],
    ['hledger', '1 000 000,5 SEK', '1000000.5', 'SEK'],
    ['hledger', 'INR 1,23,456.00', '123456.00', 'INR'],
    ['hledger', '1.5E3 g', '1500', 'g'],
    ['hledger', '.5', '0.5', ''],
  ])('%s reads %s', (dialect, text, quantity, commodity) => {
    expect(scan(text, dialect)).toMatchObject({ amount: { quantity, commodity }, end: text.length });
  });

  it('follow a declared decimal mark', () => {
    expect(scan('1,000 X', 'hledger', '.').amount.quantity).toBe('1000');
    expect(scan('1.000 X', 'ledger', ',').amount.quantity).toBe('1000');
  });

  it.each(['1,00.00', '1.2.3', '1,,000.00'])('refuse %s', (text) => {
    expect(() => scan(text, 'ledger')).toThrow('misplaced');
  });

  it('print in the style they were read in', () => {
    const { amount, style } = scan('-1.234.567,80 "A 1"', 'hledger');
    expect(formatAmount(amount, style)).toBe('-1.234.567,80 "A 1"');
  });
});

describe('prices', () => {
  const price = (date, commodity, quantity, target) => ({
    date,
    commodity,
    price: { quantity, commodity: target },
  });
  const graph = new PriceGraph([
    price('2026-01-01', 'GOLD', '1000', 'GBP'),
    price('2026-02-01', 'GOLD', '1500', 'USD'),
    price('2026-02-02', 'GBP', '3', 'USD'),
  ]);

  it('invert with one division, so that a third of three is one', () => {
    expect(convert('3', graph.plainestRate('USD', 'GBP'))).toEqual({ quantity: '1', commodity: 'GBP' });
  });

  it("take the freshest chain by Ledger's rule, and the direct price by hledger's", () => {
    expect(convert('1', graph.freshestRate('GOLD', 'GBP')).quantity).toBe('500');
    expect(convert('1', graph.plainestRate('GOLD', 'GBP')).quantity).toBe('1000');
  });

  it('give no rate between strangers', () => {
    expect(graph.freshestRate('GOLD', 'JPY')).toBeUndefined();
  });
});

it('scans an amount past any number of spaces', () => {
  const scan = (text) => scanAmount(text, 0, { dialect: 'hledger', decimalMarkOf: () => undefined })?.amount;
  const spaces = ' '.repeat(200_000);
  expect(scan(`-$${spaces}`)).toBeUndefined();
  expect(scan(`$${spaces}-${spaces}`)).toBeUndefined();
  expect(scan(`$${spaces}-${spaces}5`)).toEqual({ quantity: '-5', commodity: '$' });
});
