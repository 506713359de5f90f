export const usd = (quantity) => ({ quantity, commodity: 'USD' });

export function transfer(
  quantity,
  { date = '2026-03-01', to = 'Expenses:Rent', from = 'Assets:Bank', ...rest } = {},
) {
  return {
    date,
    description: 'Rent',
    ...rest,
    postings: [{ account: to, amount: usd(quantity) }, { account: from }],
  };
}

/** A balance answer as `{account: 'quantity commodity, …'}`. */
export function totalsOf({ accounts }, column = 'total') {
  const rows = accounts.map((row) => [
    row.account,
    row[column].map(({ quantity, commodity }) => `${quantity} ${commodity}`).join(', '),
  ]);
  return Object.fromEntries(rows.filter(([, text]) => text !== ''));
}

export async function textOf(pieces) {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

export async function eventsOf(book) {
  return (await textOf(book.events()))
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export async function wholeRegister(book, parameters) {
  const rows = [];
  let cursor;
  do {
    const page = await book.register({ ...parameters, cursor });
    rows.push(...page.rows);
    cursor = page.next;
  } while (cursor !== null);
  return rows;
}
