/** What Counterfoil publishes, held against AsyncAPI's schemas with undeclared fields failing. */
import { recordKinds } from '@counterfoil/business';
import { inboxMessages } from '@counterfoil/contract';
import { asyncApiDocument } from '@counterfoil/contract/describe';
import { eventVersions } from '@counterfoil/ledger';
import { balanceMessages, documentMessages, eventMessage, outcomeMessage } from '@counterfoil/messaging';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { closed } from '../support/answer-schemas';
import { eventsOf, usd } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { useServer } from '../support/server';

const server = useServer();
const { channels } = asyncApiDocument('0', 'counterfoil.');
const lineSchema = channels.events.messages.event.payload.properties.data;

/** A CloudEvent may have further attributes, so only its data is closed. */
function validatorOf(topic, name) {
  const { payload } = channels[topic].messages[name];
  const properties = { ...payload.properties, data: closed(payload.properties.data) };
  const validate = addFormats(new Ajv({ code: { optimize: false } })).compile({
    ...payload,
    properties,
  });
  return ({ value }) => validate(JSON.parse(value));
}

const isEventMessage = validatorOf('events', 'event');
const fits = (event) => isEventMessage(eventMessage(JSON.stringify(event)));
const titleOf = ({ type, data }) => (type === 'RecordChanged' ? `${type}: ${data.kind}` : type);

describe('the events', () => {
  let events;
  beforeAll(async () => {
    const book = server.book();
    await book.open({ strict: true, currency: 'USD' });
    await book.callRoute('POST /demo', {
      body: { start: '2025-01-15', days: 80, documents: 24, seed: 5, lockThrough: '2025-02-28' },
    });
    events = await eventsOf(book);
  });

  it('have a schema for each type, and for each kind of record', () => {
    const types = Object.keys(eventVersions).filter((type) => type !== 'RecordChanged');
    const titles = [...types, ...recordKinds.map(({ name }) => `RecordChanged: ${name}`)];
    expect(lineSchema.oneOf.map(({ title }) => title).sort()).toEqual(titles.sort());
  });

  it("of the demo's log all fit theirs", () => {
    expect(events.map(titleOf)).toEqual(
      expect.arrayContaining(['EntryPosted', 'RecordChanged: invoice', 'RecordChanged: statement-line']),
    );
    expect(events.filter((event) => !fits(event)).slice(0, 3)).toEqual([]);
  });

  it("give events of the demo's documents that fit theirs, as each example does", () => {
    const messages = events.flatMap((event) => documentMessages(JSON.stringify(event)));
    expect(new Set(messages.map(({ type }) => type)).size).toBeGreaterThan(8);
    expect(new Set(messages.map(({ id }) => id)).size).toBe(messages.length);
    for (const [type, { examples }] of Object.entries(channels.documents.messages)) {
      const own = [
        { value: JSON.stringify(examples[0].payload) },
        ...messages.filter((other) => other.type === type),
      ];
      const isRight = validatorOf('documents', type);
      expect(own.filter((message) => !isRight(message))).toEqual([]);
    }
  });

  it("of a journal's import fit theirs", async () => {
    const book = await server.openBook();
    const text = [
      'commodity $\n  format $1,000.00',
      'account Assets:Bank\n  note The main one',
      'P 2026-01-01 EUR $1.10',
      '~ monthly\n  Expenses:Rent  $900\n  Assets:Bank',
      '2026-01-02=2026-01-03 * (7) Broker  ; :long:\n  Assets:Shares  2 ACME {$5} [2026-01-02] @ $5\n  (Memo)  $1\n  Assets:Bank  $-10 = $-10',
    ].join('\n\n');
    await book.callRoute('POST /imports', {
      body: { source: 'main', files: [{ path: 'main.ledger', text }] },
    });
    const imported = await eventsOf(book);
    expect(imported.map(titleOf)).toEqual(
      expect.arrayContaining(['BudgetSet', 'PriceRecorded', 'ImportCompleted']),
    );
    expect(imported.filter((event) => !fits(event))).toEqual([]);
  });

  it('do not fit with an undeclared field, a missing one, or the record of another kind', () => {
    const event = events.find((own) => titleOf(own) === 'RecordChanged: invoice');
    const { data } = event;
    const changes = [
      { record: { ...data.record, colour: 'red' } },
      { record: { ...data.record, lines: undefined } },
      { kind: 'payment' },
      { action: 'accept' },
    ];
    expect(changes.filter((change) => fits({ ...event, data: { ...data, ...change } }))).toEqual([]);
    expect([fits(event), fits({ ...event, colour: 'red' }), fits({ ...event, type: 'EntryPosted' })]).toEqual(
      [true, false, false],
    );
  });
});

it('gives outcomes that fit their schemas, for each type of inbox message', async () => {
  const book = await server.openBook();
  const send = async (event) => (await server.request('POST', `/v1/books/${book.book}/inbox`, event)).body;
  const received = (value) => ({
    topic: 'inbox',
    partition: 0,
    offset: '7',
    key: Buffer.from(book.book),
    headers: { trace: Buffer.from('1') },
    value,
  });
  const [isAccepted, isRefused] = ['accepted', 'refused'].map((name) => validatorOf('outcomes', name));
  for (const [type, { example }] of Object.entries(inboxMessages)) {
    // The example before has captured the first hold.
    if (type === 'counterfoil.hold.release')
      await send(
        cloudEvent(
          'second',
          { ...inboxMessages['counterfoil.hold'].example, hold: 'AUTH-52' },
          'counterfoil.hold',
        ),
      );
    const event = cloudEvent(type, example, type);
    const original = received(Buffer.from(JSON.stringify(event)));
    const outcome = await send(event);
    expect([type, isAccepted(outcomeMessage(original, outcome))]).toEqual([type, true]);
    expect(isAccepted(outcomeMessage(original, { ...outcome, colour: 'red' }))).toBe(false);
  }
  const problem = await send(cloudEvent('bad', { numbr: 1 }, 'counterfoil.invoice'));
  const refused = { outcome: 'refused', book: book.book, source: 'erp', id: 'bad', problem };
  const values = [Buffer.from('{}'), Buffer.from([0xff]), Buffer.alloc(1_000_000, 'x')];
  expect(values.map((value) => isRefused(outcomeMessage(received(value), refused)))).toEqual([
    true,
    true,
    true,
  ]);
  expect(isRefused(outcomeMessage(received(values[0]), { ...refused, colour: 'red' }))).toBe(false);
});

it('sends changed balances that fit their schema', () => {
  const accounts = [{ account: 'Assets:Bank', own: [usd('5')], total: [usd('5')] }];
  const messages = balanceMessages('acme', 1, { position: 2, accounts, total: [] });
  expect(messages.map(validatorOf('balances', 'balances'))).toEqual([true]);
});
