import { usd } from './books';

/** Each line is an account or code and its amount, debit positive. */
export const entry = (date, lines, more = {}) => ({
  date,
  description: 'Entry',
  ...more,
  postings: Object.entries(lines).map(([account, quantity]) => ({ account, amount: usd(String(quantity)) })),
});

export async function strictBook(server, settings = {}) {
  const book = await server.openBook({ strict: true, currency: 'USD', ...settings });
  await book.loadChart('standard', { standard: true });
  return book;
}

export const statementOf = (book, kind, parameters = {}) =>
  book.statement(kind, {
    minPosition: 'latest',
    ...((parameters.to ?? parameters.period) ? {} : { period: '2025' }),
    ...parameters,
  });

export async function totalsIn(book, kind, parameters?) {
  const { totals } = await statementOf(book, kind, parameters);
  return Object.fromEntries(
    Object.entries(totals).map(([name, { quantity }]) => [name, Number(quantity) + 0]),
  );
}

export async function rowsIn(book, kind, parameters?) {
  const { rows } = await statementOf(book, kind, parameters);
  return Object.fromEntries(
    rows
      .filter(({ values }) => values.length > 0)
      .map(({ label, values }) => [
        label,
        values.length > 1 ? values.map((value) => value && Number(value)) : Number(values[0]),
      ]),
  );
}

export const refusedAs = (code) => ({ problem: { code } });
