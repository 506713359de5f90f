/** `npm run baseline` takes in what has been added, or a break that is meant. */
import { readFileSync, writeFileSync } from 'node:fs';
import { breakingChanges, httpContracts, storedContracts, topicContracts } from '../support/compatibility';
import { useServer } from '../support/server';

const baselineFile = 'test/fixtures/interface.jsonl';
const server = useServer();
const described = async (path) => (await server.request('GET', path)).body;

it('breaks nothing in the API, the topics or the stored events', async () => {
  const current = [
    ...httpContracts(await described('/openapi.json')),
    ...topicContracts(await described('/asyncapi.json')),
    ...storedContracts(),
  ].sort((a, b) => (a.name < b.name ? -1 : 1));
  if (process.env.REFRESH_BASELINE)
    writeFileSync(baselineFile, current.map((contract) => `${JSON.stringify(contract)}\n`).join(''));
  const baseline = readFileSync(baselineFile, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(breakingChanges(baseline, current)).toEqual([]);
  expect(
    current.find(({ name }) => name.startsWith('event EntryPosted')).stores[
      'data.postings[].amount.quantity'
    ],
  ).toBe('type=string required');
});

describe('the comparison', () => {
  const entries = (api) => api.paths['/v1/books/{book}/entries'].post;
  const answer = (api) => api.components.schemas.Created;
  const body = (api) => api.components.schemas.EntryBody;
  async function findings(change) {
    const api = await described('/openapi.json');
    const before = httpContracts(api);
    change(api);
    return breakingChanges(before, httpContracts(api)).join('\n');
  }

  it.each([
    ['entries is gone', (api) => delete api.paths['/v1/books/{book}/entries']],
    ['body.note is gone', (api) => delete body(api).properties.note],
    ['body.note has another "required"', (api) => body(api).required.push('note')],
    ['body.note has another "maxLength"', (api) => body(api).properties.note.maxLength--],
    ['body.status has another "enum"', (api) => body(api).properties.status.enum.pop()],
    [
      'query:why is new and required',
      (api) => entries(api).parameters.push({ name: 'why', in: 'query', required: true }),
    ],
    [
      'body.why is new and required',
      (api) => ((body(api).properties.why = {}), body(api).required.push('why')),
    ],
    ['201.position has another "type"', (api) => (answer(api).properties.position.type = 'string')],
    ['201.position has another "required"', (api) => (answer(api).required = ['id'])],
    [
      '200.parties[].balance is gone',
      (api) => {
        const { properties } = api.components.schemas.AgingAnswer.properties.parties.items;
        properties.owed = properties.balance;
        delete properties.balance;
      },
    ],
  ])('finds that %s', async (finding, change) => expect(await findings(change)).toContain(finding));

  it('lets additions and wider limits pass', async () => {
    const found = await findings((api) => {
      body(api).properties.extra = { type: 'object', properties: { id: {} }, required: ['id'] };
      body(api).properties.note.maxLength++;
      body(api).properties.status.enum.push('disputed');
      answer(api).properties.more = {};
      answer(api).required.push('more');
    });
    expect(found).toBe('');
  });
});
