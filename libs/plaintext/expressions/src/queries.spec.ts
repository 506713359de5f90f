import {
  evaluate,
  matchesPosting,
  parseExpression,
  parseHledgerQuery,
  parseLedgerQuery,
  splitWords,
  standaloneEnvironment,
} from '.';

const environment = standaloneEnvironment('2026-06-01', 'ledger');
const context = environment.syntax;
const item = (account, quantity, entry) => ({
  entry: { date: '2026-03-01', ...entry },
  posting: { account, amount: { quantity, commodity: 'USD' } },
});
const items = {
  lunch: item('Expenses:Food', '12', {
    description: 'Corner Cafe | lunch',
    tags: { trip: 'Oslo' },
    status: 'cleared',
  }),
  rent: item('Expenses:Rent', '900', {
    description: 'Landlord',
    code: '17',
    note: 'March',
    date: '2026-04-01',
  }),
  bank: item('Assets:Bank Account', '-900', { description: 'Landlord' }),
};
const selected = (filter) =>
  Object.keys(items)
    .filter((name) => matchesPosting(filter, items[name]))
    .join(' ');

it.each([
  ['food rent', 'lunch rent'],
  ['expenses and not food', 'rent'],
  ['^assets or (@cafe and %trip=oslo)', 'lunch bank'],
  ["'bank account'", 'bank'],
  ['payee (cafe landlord) & !/Rent$/', 'lunch bank'],
  ['#17', 'rent'],
  ['=march', 'rent'],
  ["expr 'amount > 100 and date >= [2026-04]'", 'rent'],
])("Ledger's query %s selects %s", (query, expected) => {
  expect(selected(parseLedgerQuery(query, environment))).toBe(expected);
});

it.each([
  ['food rent desc:landlord', 'rent'],
  ['not:expenses', 'bank'],
  ['amt:>100', 'rent bank'],
  ['amt:<0', 'bank'],
  ['note:lunch status:*', 'lunch'],
  ['date:2026-04 cur:usd', 'rent'],
  ['"bank account"', 'bank'],
])("hledger's query %s selects %s", (query, expected) => {
  expect(selected(parseHledgerQuery(splitWords(query), context))).toBe(expected);
});

it.each(['(food', 'food)', 'food and', '/a[/', '('.repeat(500)])('refuses the query %.12s', (query) => {
  expect(() => parseLedgerQuery(query, environment)).toThrow(/query|pattern/);
});

it.each([
  ['$5.90 + $3 * 2', '11.90 $'],
  ['-(10 EUR / 4)', '-2.5 EUR'],
  ['1 > 2 ? "a" : "b"', 'b'],
  ['1 and 0 or 7', '7'],
])('evaluates %s', (text, expected) => {
  expect(environment.display.exactText(evaluate(parseExpression(text, context), { environment }))).toBe(
    expected,
  );
});
