import { allRoutes } from '@counterfoil/contract/describe';
import { answerChecker } from '../support/answer-schemas';
import { useServer } from '../support/server';

const server = useServer();
let api;
beforeAll(async () => {
  api = (await server.request('GET', '/openapi.json')).body;
});

it('gives each operation an id of its own', () => {
  const ids = Object.values(api.paths).flatMap((path) =>
    Object.values(path).map(({ operationId }) => operationId),
  );
  expect(ids).toHaveLength(allRoutes.length);
  expect(new Set(ids).size).toBe(ids.length);
});

it('declares the fields of every JSON answer', () => {
  const isBare = ({ $ref, type, properties = {}, anyOf, additionalProperties, items }) =>
    $ref
      ? isBare(api.components.schemas[$ref.split('/').at(-1)])
      : (anyOf?.some(isBare) ??
        !(type === 'string' || Object.keys(properties).length > 0 || additionalProperties || items));
  const bare = Object.values(api.paths)
    .flatMap(Object.values)
    .filter(({ responses }) =>
      Object.values(responses).some(
        ({ content }) => content['application/json'] && isBare(content['application/json'].schema),
      ),
    );
  expect(bare.map(({ operationId }) => operationId)).toEqual([]);
});

it('serves every route that it describes', async () => {
  const missing = [];
  for (const { id, method, path } of allRoutes) {
    // The book's name is one that is refused, and no route outside a book takes this body.
    const sent = await fetch(server.url + path.replace(':book', '-').replace(/:\w+/g, 'x'), {
      method,
      headers: { authorization: `Bearer ${server.token}` },
      body: method === 'GET' ? undefined : '[',
    });
    if ((await sent.text()).includes('"route_not_found"')) missing.push(id);
  }
  expect(missing).toEqual([]);
});

describe('the check of answers', () => {
  const faultsIn = (body, status = 201) =>
    answerChecker(api)('POST', '/v1/books/shop/entries', status, 'application/json', body).join();

  it('passes one that is as declared', () => expect(faultsIn({ id: 'a', position: 1 })).toBe(''));

  it.each([
    [{ id: 'a', position: 1, extra: 1 }, 'must NOT have additional properties extra'],
    [{ id: 'a' }, "must have required property 'position'"],
    [{ id: 'a', position: '1' }, '/position must be integer'],
  ])('fails %j', (body, fault) => expect(faultsIn(body)).toContain(fault));

  it('fails a status that is not declared', () =>
    expect(faultsIn({ id: 'a', position: 1 }, 202)).toContain('no application/json answer is declared'));
});

it('lets the client call any route by its endpoint', async () => {
  const book = await server.openBook({ currency: 'USD' });
  const saved = await book.callRoute('PUT /customers/:id', {
    id: 'a/b',
    body: { name: 'Alder' },
    key: 'once',
  });
  const found = await book.callRoute('GET /customers', { query: { limit: 1, minPosition: saved.position } });
  expect(found.records).toMatchObject([{ id: 'a/b', name: 'Alder' }]);
  expect(await book.callRoute('GET /')).toMatchObject({ currency: 'USD' });
});
