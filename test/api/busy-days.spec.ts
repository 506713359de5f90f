import { totalsOf, usd } from '../support/books';
import { useServer } from '../support/server';

const server = useServer();

it('adds up more postings on a day than one page holds, now and as of earlier', async () => {
  const book = await server.openBook();
  const postings = [
    ...Array.from({ length: 3_499 }, (_, index) => ({
      account: `Sales:Till${index % 40}`,
      amount: usd('-0.01'),
    })),
    { account: 'Cash' },
  ];
  const positions = [];
  for (let count = 0; count < 7; count++)
    positions.push((await book.post({ date: '2026-03-02', postings })).position);
  const balance = async (parameters) =>
    totalsOf(await book.balance({ minPosition: 'latest', ...parameters }));
  expect(await balance({ end: '2026-03-03' })).toMatchObject({ Cash: '244.93 USD', Sales: '-244.93 USD' });
  expect(await balance({ end: '2026-03-03', query: 'Cash' })).toEqual({ Cash: '244.93 USD' });
  expect(await balance({ asOf: positions[3] })).toMatchObject({ Cash: '139.96 USD', Sales: '-139.96 USD' });
});

it('imports a journal of many pages whose assertions need its entries in the order of dates', async () => {
  const sale = (date) => `${date} Sale\n  Cash  1 USD\n  Sales\n`;
  const count = '2026-02-01 Count\n  Cash  0 USD = 700 USD\n';
  const text = sale('2026-03-01').repeat(600) + count + sale('2026-01-01').repeat(700);
  const book = server.book();
  await book.importJournal({ files: [{ path: 'sales', text }], dialect: 'hledger' });
  expect(totalsOf(await book.balance({ minPosition: 'latest', end: '2026-02-15' })).Cash).toBe('700 USD');
  await expect(
    server.book().importJournal({ files: [{ path: 'sales', text }], dialect: 'ledger' }),
  ).rejects.toThrow('holds 600 USD');
});
