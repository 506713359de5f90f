import fc from 'fast-check';

const accounts = [
  'Assets:Bank',
  'Assets:Bank:Savings',
  'Assets:Broker',
  'Expenses:Food',
  'Expenses:Food:Eating Out',
  'Expenses:Home:Rent',
  'Income:Salary',
  'Liabilities:Card',
];
const twoDigits = (value) => String(value).padStart(2, '0');
const cents = (max) =>
  fc.integer({ min: 1, max }).map((count) => `${Math.floor(count / 100)}.${twoDigits(count % 100)}`);
const sometimes = (arbitrary, freq = 3) => fc.oneof({ weight: freq, arbitrary: fc.constant('') }, arbitrary);
const joined = (separator, ...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((texts) => texts.join(separator));

export const dates = fc
  .tuple(fc.constantFrom(2024, 2025), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 28 }))
  .map(([year, month, day]) => `${year}-${twoDigits(month)}-${twoDigits(day)}`);

const account = fc.constantFrom(...accounts);
const sign = fc.constantFrom('', '', '-');
const amount = fc.oneof(
  { weight: 6, arbitrary: joined('', '$', sign, cents(200_000)) },
  joined('', sign, cents(50_000), ' EUR'),
  joined('', sign, fc.integer({ min: 1, max: 40 }).map(String), ' ACME @ $', cents(9_000)),
  joined('', sign, cents(50_000), ' EUR @@ $', cents(60_000)),
);
const posting = joined(
  '',
  '    ',
  sometimes(fc.constantFrom('* ', '! '), 8),
  account,
  '  ',
  amount,
  sometimes(fc.constantFrom('  ; project: north', '  ; project: south', '  ; a remark'), 6),
);
const transaction = joined(
  '\n',
  joined(
    '',
    dates,
    ' ',
    sometimes(fc.constantFrom('* ', '! '), 1),
    sometimes(fc.constantFrom('(17) ', '(A2) ')),
    fc.constantFrom('Grocer', 'Landlord', 'Employer', 'A payee with a rather long name'),
  ),
  fc.array(posting, { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n')),
  joined('', '    ', account, sometimes(joined('', '\n    (Goals:Holiday)  $', cents(5_000)), 6)),
);
const price = joined(
  '',
  'P ',
  dates,
  fc.oneof(
    joined('', ' ACME $', cents(9_000)),
    joined('', ' EUR $1.', fc.integer({ min: 10, max: 40 }).map(String)),
  ),
);
const heading =
  'commodity $\n    format $1,000.00\ncommodity EUR\n    format 1000.00 EUR\n\n~ monthly from 2024-01-01\n    Expenses:Food  $300.00\n    Assets:Bank\n';

/** Journals that Ledger and hledger both read, with several commodities, costs, prices and a budget. */
export const journals = fc
  .array(fc.oneof({ weight: 4, arbitrary: transaction }, price), { minLength: 4, maxLength: 16, size: 'max' })
  .map((records) => `${[heading, ...records].join('\n\n')}\n`);

/** At most one choice from each group, so that the options of a mix do not contradict each other. */
export function optionMixes(groups) {
  return fc
    .tuple(...groups.map((choices) => sometimes(fc.constantFrom(...choices), 2)))
    .map((chosen) => chosen.filter(Boolean).flatMap((text) => text.split(' ')));
}
