import { examples } from '../../libs/api/contract/src/inbox/examples';
import { eventsOf, transfer, usd } from '../support/books';
import { entry, refusedAs, strictBook } from '../support/company';
import { useServer } from '../support/server';

let clock = new Date('2026-03-01T12:00:00Z');
const server = useServer({ now: () => clock });
const at = (time) => void (clock = new Date(time));
const latest = { minPosition: 'latest' };
beforeEach(() => at('2026-03-01T12:00:00Z'));

async function allPages(fetchPage, list, name) {
  const items = [];
  for (let next; next !== null;) {
    const page = await fetchPage({ [name]: next });
    items.push(...page[list]);
    next = page.next;
  }
  return items;
}

describe('the restatement report', () => {
  it('shows what changed a period after it was reported, by account and entry', async () => {
    const book = await server.openBook();
    const rent = await book.post(transfer('100', { date: '2026-02-01' }));
    const reported = await book.post(transfer('7', { date: '2026-02-28', to: 'Expenses:Fees' }));
    at('2026-03-05T09:00:00Z');
    await book.post(transfer('999', { date: '2026-03-01' }));
    const reversal = await book.reverse(rent.id, { date: '2026-02-01', reason: 'Wrong amount' });
    const again = await book.post(transfer('120', { date: '2026-02-28' }));
    await book.changeStatus(reported.id, { status: 'cleared' });

    const february = { from: '2026-02-01', to: '2026-02-28', ...latest };
    const answer = await book.audit.restatement({ since: reported.position, ...february });
    expect(answer.accounts).toEqual([
      { account: 'Assets:Bank', before: [usd('-107')], after: [usd('-127')], change: [usd('-20')] },
      { account: 'Expenses:Rent', before: [usd('100')], after: [usd('120')], change: [usd('20')] },
    ]);
    const { actor } = (await eventsOf(book)).at(-1);
    expect(answer.entries).toMatchObject([
      { id: reversal.id, reverses: rent.id, reason: 'Wrong amount', actor },
      { id: again.id, recordedAt: '2026-03-05T09:00:00.000Z', actor },
    ]);
    expect(await book.audit.restatement({ since: '2026-03-02T00:00:00Z', ...february })).toEqual(answer);

    const partly = { since: reported.position, asOf: reversal.position, account: 'Expenses', ...february };
    expect(await book.audit.restatement(partly)).toMatchObject({
      accounts: [{ account: 'Expenses:Rent', after: [], change: [usd('-100')] }],
      entries: [{ postings: [{ account: 'Expenses:Rent', amount: usd('-100') }] }],
    });
  });

  it('pages its entries at one position, and they add up to the change', async () => {
    const book = await server.openBook();
    await book.postBatch(Array.from({ length: 25 }, (_, index) => transfer(String(index + 1))));
    const parameters = { since: 0, to: '9999-12-31', account: 'Expenses', limit: 10, ...latest };
    const { accounts, next } = await book.audit.restatement(parameters);
    await book.post(transfer('1000'));
    const rest = await allPages(
      ({ cursor = next }) => book.audit.restatement({ ...parameters, cursor }),
      'entries',
      'cursor',
    );
    expect(accounts[0].change).toEqual([usd('325')]);
    expect(rest.map(({ postings }) => Number(postings[0].amount.quantity))).toEqual(
      Array.from({ length: 15 }, (_, index) => index + 11),
    );
  });

  it.each([
    [{}, 'since'],
    [{ since: 9 }, 'since'],
    [{ since: 'yesterday' }, 'since'],
    [{ since: 0, from: '2026-02-02', to: '2026-02-01' }, 'from'],
  ])('refuses %j', async (parameters, field) => {
    const book = await server.openBook();
    await expect(book.audit.restatement(parameters)).rejects.toMatchObject({ problem: { field } });
  });
});

describe("an entry's history", () => {
  it('runs from its draft to its reversal, and can be asked as of a position', async () => {
    const book = await strictBook(server);
    const sale = (amount) => entry('2026-02-01', { 1000: amount, 4000: -amount });
    await book.addDraft(sale(1));
    const draft = await book.addDraft(sale(5));
    await book.editDraft(draft.id, sale(6));
    await book.changeDraft(draft.id, 'lock');
    await book.changeDraft(draft.id, 'post');
    const { id } = (await eventsOf(book)).find(({ type }) => type === 'EntryPosted');
    const cleared = await book.changeStatus(id, { status: 'cleared' });
    const reversal = await book.reverse(id);

    const actionsOf = async (entryId, moment) =>
      (await book.audit.entryHistory(entryId, moment)).steps.map(({ action }) => action);
    const whole = ['drafted', 'drafted', 'locked', 'posted', 'status-changed', 'reversed'];
    expect(await actionsOf(id, latest)).toEqual(whole);
    expect(await actionsOf(id, { asOf: cleared.position })).toEqual(whole.slice(0, -1));
    expect(await actionsOf(reversal.id, latest)).toEqual(['posted']);
    const { steps } = await book.audit.entryHistory(id);
    expect([steps[0].event.id, steps.at(-1).entryId]).toEqual([draft.id, reversal.id]);
    await expect(book.audit.entryHistory(draft.id)).rejects.toMatchObject(refusedAs('entry_not_found'));
  });
});

it("gives a document's versions and entries, in order", async () => {
  const book = await server.openBook({ currency: 'USD' });
  const publish = async (type, data) => {
    const event = { specversion: '1.0', source: 'erp', id: type, type: `counterfoil.${type}`, data };
    expect((await server.request('POST', `/v1/books/${book.book}/inbox`, event)).status).toBe(201);
  };
  await publish('bill', examples.bill);
  await publish('invoice', examples.invoice);
  await publish('void', examples.void);
  const events = await eventsOf(book);
  const { id } = events.find(({ data }) => data.kind === 'bill').data;
  const own = events.filter(({ data }) => data.id === id || data.document === id);
  expect(own.filter(({ type }) => type === 'EntryPosted')).toHaveLength(2);

  const { steps } = await book.audit.recordHistory('bill', id, latest);
  expect(steps.map(({ event }) => event)).toEqual(own);
  expect(steps.map(({ action }) => action)).toContain('void');
  for (const [kind, other] of [
    ['invoice', id],
    ['constructor', id],
    ['bill', '\0'],
  ])
    await expect(book.audit.recordHistory(kind, other)).rejects.toMatchObject(refusedAs('record_not_found'));
});

describe('the exceptions', () => {
  it("lists back-dated entries by the book's own day, reversals and reopened periods", async () => {
    const book = await server.openBook({ timeZone: 'Asia/Tokyo' });
    const onTime = await book.post(transfer('1', { date: '2026-03-01' }));
    at('2026-03-01T16:00:00Z');
    const overnight = await book.post(transfer('2', { date: '2026-03-01' }));
    const old = await book.post(transfer('3', { date: '2026-01-31' }));
    await book.lock('2026-01-31');
    await book.reopen('A late bill');
    await book.lock('2026-01-31');
    const reversal = await book.reverse(onTime.id, { date: '2026-03-02', reason: 'Twice' });
    await book.changeStatus(old.id, { status: 'cleared' });

    const rowsOf = async (parameters) => (await book.audit.exceptions({ ...latest, ...parameters })).rows;
    const rows = await rowsOf({});
    expect(rows).toMatchObject([
      { kind: 'reversal', entryId: reversal.id, reverses: onTime.id, reason: 'Twice' },
      { kind: 'reopened', date: '2026-01-31', reason: 'A late bill' },
      { kind: 'back-dated', entryId: old.id, daysLate: 30 },
      { kind: 'back-dated', entryId: overnight.id, daysLate: 1 },
    ]);
    expect(await rowsOf({ kind: 'back-dated', days: 30 })).toEqual([rows[2]]);
    expect(await rowsOf({ asOf: old.position })).toEqual(rows.slice(2));
    expect(await allPages((page) => book.audit.exceptions({ limit: 1, ...page }), 'rows', 'before')).toEqual(
      rows,
    );
  });

  it('finds the few late entries of a long book', async () => {
    const book = await server.openBook();
    const late = [];
    for (const day of ['01', '02', '03']) {
      at(`2026-03-${day}T12:00:00Z`);
      late.unshift((await book.post(transfer('1', { date: '2026-02-28' }))).id);
      await book.postBatch(Array(900).fill(transfer('1', { date: `2026-03-${day}` })));
    }
    expect((await book.audit.exceptions(latest)).rows.map(({ entryId }) => entryId)).toEqual(late);
  });
});

it('pages the log newest first, and checks its chain', async () => {
  const book = await server.openBook();
  await book.postBatch(Array(10).fill(transfer('1')));
  const events = (await eventsOf(book)).reverse();
  expect(await allPages((page) => book.audit.log({ limit: 4, ...page }), 'events', 'before')).toEqual(events);
  expect(await book.audit.log({ before: 1 })).toEqual({ position: 11, events: [], next: null });
  expect(await book.audit.checkChain()).toEqual({
    position: 11,
    hash: events[0].hash,
    checkedUpTo: 11,
    state: 'intact',
  });
});
