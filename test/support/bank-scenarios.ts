import { ofx } from '../../libs/formats/bank-files/test/bank-files';
import { totalsOf, transfer } from './books';

export const latest = { minPosition: 'latest' };
export const balances = async (book) => totalsOf(await book.balance(latest), 'own');
export const linesOf = async (book, job) => (await book.bank.lines({ job, limit: 1_000, ...latest })).records;

export async function stage(book, lines, { balance = '', number = '4471', ...rest } = {}) {
  const content = Buffer.from(ofx(lines, { balance, account: number }));
  const { jobs } = await book.bank.stage({ name: 'bank.ofx', content, ...rest });
  return { ...jobs[0], lines: await linesOf(book, jobs[0].id) };
}

/** Two statements that overlap, with a split, a match and a duplicate. It runs embedded and in the cluster. */
export async function splitMatchAndOverlap(book) {
  const received = await book.post(
    transfer('500.00', { date: '2026-03-07', to: 'Assets:Bank', from: 'Assets:Receivable' }),
  );
  const [f1, f2, f3] = [
    ['20260305', '-120.00', 'F1'],
    ['20260310', '500.00', 'F2'],
    ['20260312', '-40.00', 'F3'],
  ];
  const first = await stage(book, [f1, f2]);
  const [toSplit, toMatch] = first.lines.map(({ id }) => id);
  const parts = (second) => [
    { account: 'Expenses:Rent', amount: '-100.00' },
    { account: 'Expenses:Power', amount: second },
  ];

  expect((await book.bank.splitLine(toSplit, { parts: parts('-19.00') })).state).toBe('pending');
  await expect(book.bank.importLine(toSplit, { post: true, unmapped: true })).rejects.toThrow(
    /do not add up/,
  );
  expect((await book.bank.splitLine(toSplit, { parts: parts('-20.00') })).state).toBe('ready');
  await book.bank.importLine(toSplit, { post: true });
  const expected = {
    ...{ 'Assets:Bank': '380.00 USD', 'Assets:Receivable': '-500.00 USD' },
    ...{ 'Expenses:Rent': '100.00 USD', 'Expenses:Power': '20.00 USD' },
  };
  expect(await balances(book)).toEqual(expected);

  expect((await book.bank.candidates(toMatch, latest)).posted).toMatchObject([
    { postings: [{ entry: received.id }] },
  ]);
  expect(await book.bank.runJob(first.id, 'match')).toMatchObject({
    state: 'complete',
    counts: { imported: 1, matched: 1 },
  });
  expect(await balances(book)).toEqual(expected);
  expect(totalsOf(await book.balance({ status: 'cleared', ...latest }), 'own')).toEqual({
    'Assets:Bank': '380.00 USD',
  });

  const second = await stage(book, [f2, f3], { balance: '340.00' });
  expect(second.lines).toMatchObject([
    { state: 'duplicate', duplicateOf: toMatch },
    { state: 'pending', amount: '-40.00' },
  ]);
  expect(await book.bank.reconciliation(second.bankAccount, latest)).toMatchObject({
    ...{ bankBalance: '340.00', bookBalance: '380.00', difference: '-40.00', unexplained: '0.00' },
    notInBook: { total: '-40.00', items: [{ id: second.lines[1].id }] },
  });
}
