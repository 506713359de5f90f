import fc from 'fast-check';
import { Catalog, decide, entriesNeeded, evolve, movementOf, Timeline, timelinesNeeded, withStatus } from '.';

const amount = (text) => {
  const [quantity, commodity = 'USD'] = text.split(' ');
  return { quantity, commodity };
};
const posting = (account, text?, more = {}) => ({ account, ...(text && { amount: amount(text) }), ...more });
const entry = (date, ...postings) => ({ date, description: '', postings });
const post = (...args: [string, ...object[]]) => ({ type: 'PostEntry', entry: entry(...args) });
const pay = (date, text, more = {}) => post(date, posting('Bank', text, more), posting('Other'));
const floor = (text) => ({ type: 'DeclareAccount', account: 'Bank', attributes: { floor: amount(text) } });
const reverse = (entryId, more = {}) => ({ type: 'ReverseEntry', entryId, today: '2026-06-01', ...more });

/** The commands are accepted in an open book. Their events are named e1, e2 and so on. */
function given(...commands) {
  const catalog = new Catalog([{ kind: 'book', name: '', value: {} }]);
  const entries = new Map();
  let position = 0;
  const decideOn = (command) => {
    const known = new Map(
      entriesNeeded(command).flatMap((id) => (entries.has(id) ? [[id, entries.get(id)]] : [])),
    );
    const movements = (account) =>
      [...entries.values()].flatMap(({ entry }) =>
        entry.postings.filter((p) => p.account === account).map((p) => movementOf(entry, p)),
      );
    const timelines = new Map(
      [...timelinesNeeded(command, catalog, known)].map((account) => [
        account,
        new Timeline(movements(account)),
      ]),
    );
    return decide(command, { catalog, entries: known, timelines });
  };
  const accept = (command) => {
    const decision = decideOn(command);
    for (const { type, data } of decision.ok ? decision.events : []) {
      const id = `e${++position}`;
      for (const change of evolve(catalog, { type, data, id, position })) catalog.apply(change);
      if (type === 'EntryPosted') entries.set(id, { entry: data });
      if (data.reverses) entries.get(data.reverses).reversedBy = id;
      if (type === 'EntryStatusChanged')
        entries.get(data.entryId).entry = withStatus(entries.get(data.entryId).entry, data);
    }
    return decision;
  };
  for (const command of commands) expect(accept(command)).toMatchObject({ ok: true });
  return {
    accept,
    when: (command) => ({
      thenRefused: (refusal) => expect(decideOn(command)).toMatchObject({ ok: false, refusal }),
      thenAccepted: () => expect(decideOn(command)).toMatchObject({ ok: true }),
      thenPosted: (data) =>
        expect(decideOn(command)).toMatchObject({ events: [{ type: 'EntryPosted', data }] }),
    }),
  };
}

describe('balancing', () => {
  const day = '2026-03-01';
  const buy = (cash) =>
    post(day, posting('Shares', '3 ACME', { price: amount('33.333') }), posting('Bank', cash));

  it('refuses postings that do not sum to zero, and says by how much', () => {
    given()
      .when(post(day, posting('A', '10.00'), posting('B', '-9.99')))
      .thenRefused({ code: 'unbalanced', residual: [amount('0.01')] });
  });

  it('does not take two commodities for an exchange', () => {
    given()
      .when(post(day, posting('A', '10 EUR'), posting('B', '-11')))
      .thenRefused({ code: 'unbalanced' });
  });

  it('fills a missing amount with one posting for each commodity', () => {
    given()
      .when(post(day, posting('A', '10.50'), posting('B'), posting('C', '2 EUR')))
      .thenPosted({
        postings: [
          posting('A', '10.50'),
          posting('B', '-2 EUR'),
          posting('B', '-10.50'),
          posting('C', '2 EUR'),
        ],
      });
  });

  it('refuses two missing amounts', () => {
    given()
      .when(post(day, posting('A', '1'), posting('B'), posting('C')))
      .thenRefused({ code: 'amount_missing', field: 'postings[2].amount' });
  });

  it('lets a unit price leave less than half a cent', () => {
    given().when(buy('-100.00')).thenAccepted();
    given().when(buy('-99.99')).thenRefused({ code: 'unbalanced' });
  });

  it('is not made stricter by more decimals elsewhere in the book', () => {
    given(pay(day, '0.123456')).when(buy('-100.00')).thenAccepted();
  });

  it('is not made looser by leaving the cents off', () => {
    given(pay(day, '1.00'))
      .when(post(day, posting('Shares', '3 ACME', { price: amount('33.20') }), posting('Bank', '-100')))
      .thenRefused({ code: 'unbalanced' });
  });

  it('lets a total price leave nothing', () => {
    given()
      .when(
        post(day, posting('Shares', '3 ACME', { totalPrice: amount('100.001') }), posting('Bank', '-100.00')),
      )
      .thenRefused({ code: 'unbalanced' });
  });

  it('takes a sold lot out at its cost, leaving the gain to another posting', () => {
    const sold = posting('Shares', '-10 ACME', { lot: { price: amount('50.00') }, price: amount('62.00') });
    given()
      .when(post(day, sold, posting('Bank', '620.00'), posting('Gains')))
      .thenPosted({ postings: [{ cost: amount('-500.00') }, {}, posting('Gains', '-120.00')] });
  });

  it('leaves virtual postings out, and balances bracketed ones among themselves', () => {
    const real = [posting('A', '1'), posting('B', '-1')];
    given()
      .when(post(day, ...real, posting('Fund', '5', { kind: 'virtual' })))
      .thenAccepted();
    given()
      .when(post(day, posting('A', '1'), posting('Fund', '-1', { kind: 'balanced-virtual' })))
      .thenRefused({ code: 'unbalanced' });
  });

  it('names the entry of a batch that is at fault', () => {
    const entries = [pay(day, '1').entry, entry(day, posting('A', '1'), posting('B', '1'))];
    given().when({ type: 'PostBatch', entries }).thenRefused({ field: 'entries[1].postings' });
  });
});

describe('assertions', () => {
  const history = [pay('2026-01-01', '100'), pay('2026-03-01', '50')];

  it("hold as of the entry's date, whatever was recorded for later", () => {
    given(...history)
      .when(pay('2026-02-01', '10', { assertion: amount('110.00') }))
      .thenAccepted();
    given(...history)
      .when(pay('2026-02-01', '10', { assertion: amount('160') }))
      .thenRefused({
        code: 'assertion_failed',
        field: 'postings[0].assertion',
        detail: expect.stringContaining('110 USD'),
      });
  });

  it('see the entries before them in a batch', () => {
    const entries = [
      pay('2026-01-05', '1').entry,
      pay('2026-04-01', '1').entry,
      pay('2026-01-06', '1', { assertion: amount('102') }).entry,
    ];
    given(...history)
      .when({ type: 'PostBatch', entries })
      .thenAccepted();
  });
});

describe('floors', () => {
  const history = [floor('0'), pay('2026-01-01', '100'), pay('2026-03-01', '-80'), pay('2026-04-01', '500')];

  it('refuse a back-dated entry that breaks a later day', () => {
    given(...history)
      .when(pay('2026-02-01', '-20'))
      .thenAccepted();
    given(...history)
      .when(pay('2026-02-01', '-21'))
      .thenRefused({ code: 'below_floor', detail: expect.stringContaining('-1 USD on 2026-03-01') });
  });

  it('refuse the reversal of money that has been spent', () => {
    given(...history)
      .when(reverse('e2', { date: '2026-01-01' }))
      .thenRefused({ code: 'below_floor' });
  });

  it('cannot be set above the balance', () => {
    given(pay('2026-01-01', '5')).when(floor('6')).thenRefused({ code: 'below_floor' });
  });

  it('always let money be paid in', () => {
    given(floor('100')).when(pay('2026-01-01', '5')).thenAccepted();
  });

  it('accept exactly the batches that leave no day below them', () => {
    const movement = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: -9, max: 9 }));
    fc.assert(
      fc.property(
        fc.array(fc.array(movement, { minLength: 1, maxLength: 3 }), { maxLength: 25 }),
        (batches) => {
          const book = given(floor('-3'));
          const recorded = [];
          for (const batch of batches) {
            const balanceOn = (day) =>
              [...recorded, ...batch].reduce((sum, [on, change]) => sum + (on <= day ? change : 0), 0);
            const isAllowed = [1, 2, 3, 4, 5, 6].every((day) => balanceOn(day) >= -3);
            const entries = batch.map(([day, change]) => pay(`2026-01-0${day}`, String(change)).entry);
            expect(book.accept({ type: 'PostBatch', entries }).ok).toBe(isAllowed);
            if (isAllowed) recorded.push(...batch);
          }
        },
      ),
      { seed: 2 },
    );
  });
});

describe('reversals', () => {
  const original = pay('2026-03-01', '10.00');

  it('mirror the entry today, in the status that it has by then', () => {
    given(original, { type: 'ChangeStatus', entryId: 'e1', change: { status: 'cleared' } })
      .when(reverse('e1', { reason: 'typo' }))
      .thenPosted({
        date: '2026-06-01',
        reverses: 'e1',
        reason: 'typo',
        status: 'cleared',
        postings: [posting('Bank', '-10.00'), posting('Other', '10.00')],
      });
  });

  it.each([
    ['already_reversed', reverse('e1')],
    ['reversal_of_reversal', reverse('e2')],
    ['entry_not_found', reverse('e9')],
  ])('are refused with %s', (code, command) => {
    given(original, reverse('e1')).when(command).thenRefused({ code });
  });

  it('cannot come before the entry', () => {
    given(original)
      .when(reverse('e1', { date: '2026-02-28' }))
      .thenRefused({ code: 'reversal_before_entry' });
  });
});
