import { DiagnosticSeverity, Parser } from '@asyncapi/parser';
import Ajv from 'ajv';
import { eventsOf, transfer, usd } from '../support/books';
import { cloudEvent } from '../support/cloud-events';
import { useServer } from '../support/server';

const server = useServer();
const structured = { 'content-type': 'application/cloudevents+json' };
const send = (book, body, headers = structured) =>
  server.request('POST', `/v1/books/${book.book}/inbox`, body, headers);

describe('POST /inbox', () => {
  it('records an event once, in whichever mode it is repeated', async () => {
    const book = await server.openBook();
    const { data, ...attributes } = cloudEvent('№ 1', transfer('5'));
    const headers = Object.entries(attributes).map(([name, value]) => [
      `ce-${name}`,
      encodeURIComponent(value),
    ]);
    const first = await send(book, { ...attributes, data, traceparent: 'an extension' });
    expect(first).toMatchObject({
      status: 201,
      body: { outcome: 'accepted', source: 'erp', id: '№ 1', position: 2 },
    });
    for (const repeat of [
      send(book, data, Object.fromEntries(headers)),
      send(book, { ...attributes, data_base64: Buffer.from(JSON.stringify(data)).toString('base64') }),
      send(book, { ...attributes, data }, {}),
    ])
      expect((await repeat).body).toEqual(first.body);
    expect((await eventsOf(book)).slice(1)).toMatchObject([{ id: first.body.eventId, type: 'EntryPosted' }]);
  });

  it('takes prices, and keeps the ids of different sources apart', async () => {
    const book = await server.openBook();
    const event = cloudEvent(
      '1',
      { date: '2026-03-01', commodity: 'EUR', price: usd('1.08') },
      'counterfoil.price',
    );
    for (const source of ['erp', 'bank']) await send(book, { ...event, source });
    expect((await book.prices({ minPosition: 'latest' })).prices).toMatchObject([event.data, event.data]);
  });

  const good = cloudEvent('1', transfer('1'));
  it.each(
    [
      [400, 'the body is not JSON', '{'],
      [400, 'the body is not JSON', undefined],
      [400, 'must be one CloudEvent', [good]],
      [400, 'specversion: it must be "1.0"', transfer('1')],
      [400, 'id: it must be a text', { ...good, id: 7 }],
      [400, 'source: it must be a text', { ...good, source: 'a\tb' }],
      [400, 'the known ones are counterfoil.entry', { ...good, type: 'constructor' }],
      [400, 'data: it must be a JSON object', { ...good, data: undefined }],
      [400, 'cannot be sent together with data', { ...good, data_base64: 'e30=' }],
      [400, 'datacontenttype: it must be application/json', { ...good, datacontenttype: 'text/xml' }],
      [400, 'postings[0].amount.quantity must be a decimal string', cloudEvent('2', transfer(1))],
      [400, 'is not supported', [good], { 'content-type': 'application/cloudevents-batch+json' }],
      [400, 'ce-id: the header is not valid UTF-8', good.data, { 'ce-id': '%ff' }],
      [400, 'the inbox takes none', good, { 'idempotency-key': 'k' }],
      [409, 'already had a different message', cloudEvent('1', transfer('2'))],
    ].map(([status, detail, body, headers]) => ({ status, detail, body, headers })),
  )('answers $status, saying: $detail', async ({ status, detail, body, headers }) => {
    const book = await server.openBook();
    await send(book, good);
    expect(await send(book, body, headers)).toMatchObject({
      status,
      body: { detail: expect.stringContaining(detail) },
    });
    expect(await eventsOf(book)).toHaveLength(2);
  });
});

describe('the AsyncAPI document', () => {
  const fetchDocument = async () =>
    (await server.request('GET', '/asyncapi.json', undefined, { authorization: '' })).body;
  const errorsIn = async (document) =>
    (await new Parser().validate(JSON.stringify(document))).filter(
      ({ severity }) => severity === DiagnosticSeverity.Error,
    );

  it("passes AsyncAPI's own parser, which fails a broken one", async () => {
    const document = await fetchDocument();
    expect(await errorsIn(document)).toEqual([]);
    expect(await errorsIn({ ...document, channels: {} })).not.toEqual([]);
  });

  it('describes the entries that the inbox takes', async () => {
    const { payload } = (await fetchDocument()).channels.inbox.messages['counterfoil.entry'];
    const isValid = new Ajv({ validateFormats: false }).compile(payload);
    const entries = [
      transfer('1', { tags: { site: 'north' } }),
      transfer(1),
      transfer('1', { colour: 'red' }),
      {},
    ];
    expect(entries.map((entry) => isValid(cloudEvent('1', entry)))).toEqual([true, false, false, false]);
  });
});
