import { strictBook } from './company';

export const latest = { minPosition: 'latest' };

/** A strict book with the standard chart, a customer and a vendor. */
export async function tradingBook(server, settings = {}) {
  const book = await strictBook(server, { method: 'accrual', ...settings });
  await book.business.put('customers', 'cafe', { name: 'Harbour Cafe' });
  await book.business.put('vendors', 'mill', { name: 'Valley Mill' });
  return book;
}

const leaf = (account) => account.split(':').at(-1);

/** The entries that an action posts, each as its accounts' last names with their amounts, debit positive. */
export async function postedBy(server, book, action) {
  const log = async (after) =>
    (await server.request('GET', `/v1/books/${book.book}/events?after=${after}`)).body
      .split('\n')
      .filter(Boolean)
      .map(JSON.parse);
  const before = (await log(0)).length;
  await action();
  return (await log(before))
    .filter(({ type }) => type === 'EntryPosted')
    .map(({ data }) =>
      Object.fromEntries(
        data.postings.map(({ account, amount, cost }) => [leaf(account), (cost ?? amount).quantity]),
      ),
    );
}

/** By the accounts' last names, at cost. */
export async function balancesOf(book, parameters = {}) {
  const { accounts } = await book.balance({ ...latest, value: 'cost', ...parameters });
  return Object.fromEntries(
    accounts.filter(({ own }) => own.length > 0).map(({ account, own }) => [leaf(account), own[0].quantity]),
  );
}
