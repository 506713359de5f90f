/** `PUT /hledger/add`, and the rows of the terminal browser. The conformance tests run hledger-web beside it. */
import { textOf } from '../support/books';
import { useServer } from '../support/server';

const server = useServer();
const amount = (digits, decimalPlaces = 2, more = {}) => ({
  acommodity: '$',
  aquantity: { decimalMantissa: `#${digits}`, decimalPlaces, floatingPoint: 0 },
  astyle: { asprecision: 2 },
  ...more,
});
const leftOut = { paccount: 'bank', pamount: [amount(0, 0, { acommodity: 'AUTO' })] };
const spending = (posting, other = leftOut) => ({
  tdate: '2026-03-01',
  tdescription: 'Café',
  tpostings: [{ paccount: 'food', pamount: [amount(450)], ...posting }, other],
});
const add = (book, transaction, headers?) =>
  server.request(
    'PUT',
    `/v1/books/${book.book}/hledger/add`,
    JSON.stringify(transaction).replace(/"#([^"]*)"/g, '$1'),
    headers,
  );
const report = async (book, ...args) =>
  (await textOf(book.run('hledger', args, { minPosition: 'latest' }))).replace(/ +/g, ' ');

it('keeps every digit of a mantissa that no double holds, without the padding of older versions', async () => {
  const book = await server.openBook();
  const pamount = [amount('900719925474099301' + '00000000', 10, { aismultiplier: false })];
  expect((await add(book, spending({ pamount }))).status).toBe(201);
  expect(await report(book, 'bal', 'bank', '-N')).toMatch(/\$-9,?007,?199,?254,?740,?993\.01 bank/);
});

it('takes tags and dates from comments, and each commodity of a posting', async () => {
  const book = await server.openBook();
  const pamount = [amount(450), amount(300, 2, { acommodity: 'EUR' })];
  await add(book, spending({ pamount, pcomment: 'trip:Oslo, date:4/2\n' }));
  expect(await report(book, 'bal', '-N', 'tag:trip=Oslo', 'date:2026-04-02')).toBe(
    ' $4.50 \n 3.00 EUR food\n',
  );
});

it('posts once for one idempotency key', async () => {
  const book = await server.openBook();
  const send = (transaction) => add(book, transaction, { 'idempotency-key': 'once' });
  expect((await send(spending())).body).toEqual((await send(spending())).body);
  expect((await send(spending({ pamount: [amount(451)] }))).body.code).toMatch(/idempotency/);
  expect(await report(book, 'bal', 'food', '-N')).toBe(' $4.50 food\n');
});

it.each([
  ['unbalanced', spending({}, { paccount: 'bank', pamount: [amount(-449)] })],
  ['assertion', spending({ pbalanceassertion: { baamount: amount(1), batotal: true } })],
  ['decimalMantissa', spending({ pamount: [amount('4.5e2')] })],
  ['aismultiplier', spending({ pamount: [amount(1, 0, { aismultiplier: true })] })],
  ['pcomment', spending({ pcomment: 'date:2026-02-30' })],
  ['paccount', spending({ paccount: 'two\nlines' })],
  ['pamout', spending({ pamout: [] })],
  ['tdate', {}],
])('refuses a fault in %s, and posts nothing', async (named, transaction) => {
  const book = await server.openBook();
  const { status, body } = await add(book, transaction);
  expect([400, 409, 422]).toContain(status);
  expect(JSON.stringify(body)).toContain(named);
  expect(await report(book, 'print')).toBe('');
});

it("gives the browser's rows, and refuses other commands and options about files", async () => {
  const book = await server.openBook();
  await add(book, spending());
  const rows = (query) =>
    server.request('GET', `/v1/books/${book.book}/hledger-ui?minPosition=latest&${query}`);
  expect((await rows('arg=ui&arg=food&today=2026-03-01')).body.accounts).toEqual([
    { account: 'food', label: 'food', level: 0, balance: ['$4.50'] },
  ]);
  expect((await rows('arg=ui&account=bank&today=2026-02-28')).body.register).toEqual([]);
  expect((await rows('arg=ui&account=bank&today=2026-03-01')).body.register).toMatchObject([
    { number: 1, others: 'food', total: ['$-4.50'], text: expect.stringContaining('2026-03-01 Café') },
  ]);
  for (const query of ['arg=print', 'arg=ui&arg=--file=x', 'arg=ui&arg=('])
    expect((await rows(query)).status).toBe(400);
});
