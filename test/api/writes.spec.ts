import { eventsOf, totalsOf, transfer, usd } from '../support/books';
import { useServer } from '../support/server';

const server = useServer({ now: () => new Date('2026-06-15T12:00:00Z') });

describe('access', () => {
  it('needs a token on every route but health and the API description', async () => {
    const { paths } = (await server.request('GET', '/openapi.json', undefined, { authorization: '' })).body;
    const routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), path]),
    );
    expect(routes.length).toBeGreaterThan(20);
    for (const [method, path] of routes) {
      for (const authorization of ['', 'Bearer wrong']) {
        const { status } = await server.request(method, path.replace(/\{\w+\}/g, 'x'), undefined, {
          authorization,
        });
        expect([method, path, status]).toEqual([method, path, path.startsWith('/health/') ? 200 : 401]);
      }
    }
  });

  it('serves a page for browsing the API, with its scripts', async () => {
    const page = await server.request('GET', '/docs', undefined, { authorization: '' });
    const assets = [...page.body.matchAll(/"(\/docs\/[^"]+)"/g)].map(([, path]) =>
      server.request('GET', path, undefined, { authorization: '' }),
    );
    expect((await Promise.all(assets)).map(({ status }) => status)).toEqual([200, 200, 200]);
  });
});

describe('books and accounts', () => {
  it('are created once, and changed field by field', async () => {
    const put = async (body) => (await server.request('PUT', '/v1/books/acme', body)).status;
    expect([await put({ name: 'Acme' }), await put({}), await put({ currency: 'EUR' })]).toEqual([
      201, 200, 200,
    ]);
    expect(await server.book('acme').settings()).toEqual({
      book: 'acme',
      position: 2,
      name: 'Acme',
      currency: 'EUR',
    });
  });

  it('must exist before anything is posted or read', async () => {
    await expect(server.book('none').post(transfer('1'))).rejects.toMatchObject({
      problem: { status: 404, code: 'book_not_found' },
    });
    await expect(server.book('none').balance()).rejects.toMatchObject({ problem: { status: 404 } });
  });

  it('keep a floor until it is cleared, under any number of concurrent withdrawals', async () => {
    const book = await server.openBook();
    await book.declareAccount('Assets:Bank', { floor: usd('-100') });
    await book.declareAccount('Assets:Bank', { note: 'Main' });
    const outcomes = await Promise.allSettled(Array.from({ length: 30 }, () => book.post(transfer('10'))));
    expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(10);
    await book.declareAccount('Assets:Bank', { floor: null });
    await book.post(transfer('10'));
    expect((await book.accounts()).accounts).toEqual([
      { account: 'Assets:Bank', note: 'Main', type: 'asset' },
      { account: 'Expenses:Rent', type: 'expense' },
    ]);
  });
});

describe('entries', () => {
  it('keep every digit and all their text', async () => {
    const book = await server.openBook();
    const entry = transfer('123456789012345678901234567890.000000000000000001', {
      description: `<b>'); --`,
      tags: { constructor: 'x' },
    });
    const { id, position } = await book.post(entry);
    expect(await book.entry(id, { minPosition: position })).toMatchObject({
      ...entry,
      postings: [entry.postings[0], {}],
    });
  });

  it('go in as a whole batch or not at all', async () => {
    const book = await server.openBook();
    const entries = Array.from({ length: 5000 }, () => transfer('0.01'));
    const lopsided = {
      date: '2026-03-01',
      postings: ['A', 'B'].map((account) => ({ account, amount: usd('1') })),
    };
    await expect(book.postBatch([...entries, lopsided])).rejects.toMatchObject({
      problem: { status: 422, field: 'entries[5000].postings' },
    });
    const { ids, position } = await book.postBatch(entries);
    expect([new Set(ids).size, position]).toEqual([5000, 5001]);
    expect(totalsOf(await book.balance({ minPosition: position }))['Expenses']).toBe('50.00 USD');
  });

  it('are reversed once, and linked both ways', async () => {
    const book = await server.openBook();
    const { id } = await book.post(transfer('5'));
    const reversal = await book.reverse(id);
    expect(await book.entry(reversal.id)).toMatchObject({ reverses: id, date: '2026-06-15' });
    expect((await book.entry(id)).reversedBy).toBe(reversal.id);
    expect((await book.entry(id, { asOf: 2 })).reversedBy).toBeUndefined();
    await expect(book.reverse(id)).rejects.toMatchObject({ problem: { status: 409 } });
  });

  it("cannot be reached by another book's ids", async () => {
    const [one, other] = [await server.openBook(), await server.openBook()];
    const [{ id }] = [await one.post(transfer('5')), await other.post(transfer('5'))];
    await expect(other.reverse(id)).rejects.toMatchObject({ problem: { status: 404 } });
  });
});

describe('idempotency keys', () => {
  it('give the first answer again on every kind of write, even after a restart', async () => {
    const book = server.book();
    const writes = async () => {
      const answers = [
        await book.open({}, 'a'),
        await book.open({}, 'b'),
        await book.post(transfer('1'), 'c'),
      ];
      return [
        ...answers,
        await book.postBatch([transfer('2'), transfer('3')], 'd'),
        await book.changeStatus(answers[2].id, { status: 'cleared' }, 'e'),
        await book.reverse(answers[2].id, {}, 'f'),
        await book.recordPrice({ date: '2026-01-01', commodity: 'EUR', price: usd('1.1') }, 'g'),
        await book.setBudget({ period: 'monthly', postings: transfer('9').postings }, 'h'),
        await book.declareAccount('Assets', {}, 'i'),
      ];
    };
    const first = await writes();
    await server.stop();
    await server.start();
    expect(await writes()).toEqual(first);
    expect(await eventsOf(book)).toHaveLength(first.at(-1).position);
    await expect(book.post(transfer('1.5'), 'c')).rejects.toMatchObject({
      problem: { status: 409, code: 'idempotency_key_reused' },
    });
  });

  it('post once when the same request is sent many times at once', async () => {
    const book = await server.openBook();
    const answers = await Promise.all(Array.from({ length: 20 }, () => book.post(transfer('1'), 'same')));
    expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
  });
});

describe('bad input', () => {
  const withPosting = (posting) => ({
    date: '2026-03-01',
    postings: [{ account: 'A', amount: usd('1'), ...posting }, { account: 'B' }],
  });

  it.each([
    [
      'an unbalanced entry',
      {
        ...transfer('1'),
        postings: [...transfer('1').postings.slice(0, 1), { account: 'B', amount: usd('-2') }],
      },
      422,
      'postings',
      '-1 USD',
    ],
    [
      'one posting',
      { ...transfer('0'), postings: transfer('0').postings.slice(0, 1) },
      422,
      'postings',
      'two postings',
    ],
    ['an impossible date', transfer('1', { date: '2026-02-30' }), 400, 'date', 'exists'],
    ['a date with a time', transfer('1', { date: '2026-02-03T00:00:00Z' }), 400, 'date', 'YYYY-MM-DD'],
    ['money as a number', transfer(12.5), 400, 'postings[0].amount.quantity', 'JSON number'],
    ['an exponent', transfer('1e9'), 400, 'postings[0].amount.quantity', 'plain decimal'],
    ['an unknown field', withPosting({ ammount: 1 }), 400, 'postings[0].ammount', 'unknown'],
    ['an inherited name', '{"date":"2026-03-01","postings":[],"__proto__":{}}', 400, '__proto__', 'unknown'],
    ['a null amount', withPosting({ amount: null }), 400, 'postings[0].amount', 'object'],
    ['a nested list', { date: '2026-03-01', postings: [[]] }, 400, 'postings', 'list of objects'],
    ['a NUL', transfer('1', { description: 'a\0b' }), 400, 'description', 'NUL'],
    ['a lone surrogate', withPosting({ tags: { a: '\ud800' } }), 400, 'postings[0].tags', 'surrogate'],
    [
      'an account that no journal could hold',
      withPosting({ account: 'A  B' }),
      400,
      'postings[0].account',
      'two in a row',
    ],
    [
      'a negative price',
      withPosting({ price: { quantity: '-1', commodity: 'EUR' } }),
      422,
      'postings[0].price',
      'negative',
    ],
    ['a list for a body', [], 400, 'body', 'JSON object'],
    [
      'deep nesting',
      `{"date":"2026-03-01","postings":${'['.repeat(100_000)}${']'.repeat(100_000)}}`,
      413,
      'body',
      'nested deeper',
    ],
    ['broken JSON', '{"date":', 400, undefined, 'not JSON'],
    [
      'bytes in an unknown code page',
      Buffer.from('{"a":"\xcf\xf0\xee\xe4\xf3"}', 'latin1'),
      400,
      undefined,
      'UTF-8',
    ],
    ['an oversized body', transfer('1', { note: 'x'.repeat(17 * 2 ** 20) }), 413, 'body', 'limit'],
  ])('refuses %s, names the cause and writes nothing', async (_, body, status, field, cause) => {
    const book = await server.openBook();
    const answer = await server.request('POST', `/v1/books/${book.book}/entries`, body, {
      'idempotency-key': 'k',
    });
    expect(answer.headers.get('content-type')).toMatch('application/problem+json');
    expect([answer.status, answer.body.status, answer.body.field]).toEqual([status, status, field]);
    expect(answer.body.detail).toMatch(cause);
    expect(await eventsOf(book)).toHaveLength(1);
  });

  it.each([
    ['PUT', '/v1/books/a%00b', {}, 400, 'book'],
    ['PUT', '/v1/books/a?strict=true', {}, 400, 'strict'],
    ['PUT', '/v1/books/a/accounts/A%3A%3AB', {}, 400, 'account'],
    ['POST', '/v1/books/a/budgets', { period: 'often', postings: transfer('1').postings }, 400, 'period'],
    ['POST', '/v1/books/a/entries/batch', { entries: Array(10_001).fill({}) }, 413, 'entries'],
    ['POST', '/v1/books/%zz/entries', {}, 400, undefined],
    ['POST', '/v1/nowhere', {}, 404, undefined],
  ])('refuses %s %s', async (method, path, body, status, field) => {
    const answer = await server.request(method, path, body);
    expect([answer.status, answer.body.status, answer.body.field]).toEqual([status, status, field]);
  });
});
