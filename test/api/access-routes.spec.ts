/** Tries every route of the OpenAPI document with every kind of caller. */
import { accessRoles, ServerClient } from '@counterfoil/client';
import { useServer } from '../support/server';

const server = useServer();

/** Written out again, so that a slip in the product's own table shows. */
const rolesWith = {
  read: ['administrator', 'bookkeeper', 'viewer', 'auditor'],
  audit: ['administrator', 'bookkeeper', 'auditor'],
  publish: ['administrator', 'bookkeeper', 'publisher'],
  write: ['administrator', 'bookkeeper'],
  administer: ['administrator'],
};

let routes, paths;
const callers = [];
beforeAll(async () => {
  ({ paths } = (await server.request('GET', '/openapi.json')).body);
  routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.keys(operations).map((name) => ({
      method: name.toUpperCase(),
      path,
      rule: operations[name]['x-permission'],
    })),
  );
  for (const book of ['ours', 'theirs']) await server.book(book).open();
  for (const role of accessRoles)
    callers.push(await server.book('ours').access.createToken({ name: role, role }));
  callers.push(await server.book('theirs').access.createToken({ name: 'other book', role: 'administrator' }));
  callers.push(
    await new ServerClient(server).createToken({ name: 'all books', role: 'viewer', books: ['*'] }),
  );
});

/** The body is one that no route takes, so a caller who is let in changes nothing. */
async function statusOf({ method, path }, token) {
  const response = await fetch(server.url + path.replace('{book}', 'ours').replace(/\{\w+\}/g, 'x'), {
    method,
    headers: token === undefined ? {} : { authorization: `Bearer ${token}` },
    body: method === 'GET' ? undefined : '[',
  });
  await response.body?.cancel();
  return response.status;
}

const named = (some) => some.map(({ method, path }) => `${method} ${path}`).sort();

it('has a rule for every route', () => {
  expect(routes.length).toBeGreaterThan(200);
  expect(named(routes.filter(({ rule }) => rule === undefined))).toEqual([]);
});

it('describes every parameter in a path, without which tools skip the route', () => {
  const isDescribed = ({ method, path }) =>
    [...path.matchAll(/\{(\w+)\}/g)].every(([, name]) =>
      paths[path][method.toLowerCase()].parameters.some((other) => other.name === name),
    );
  expect(named(routes.filter((route) => !isDescribed(route)))).toEqual([]);
});

it('lets each caller in exactly where its role and book allow', async () => {
  const wrong = [];
  for (const route of routes) {
    const { path, rule } = route;
    const expected = ({ role, books }) =>
      !(rule in rolesWith) ||
      (rolesWith[rule].includes(role) &&
        (books[0] === '*' || (books[0] === 'ours' && path.includes('{book}'))))
        ? 'in'
        : 403;
    const tries = [
      ...[undefined, `cft_${'A'.repeat(43)}`].map((token) => ({
        name: 'nobody',
        token,
        wanted: path.startsWith('/health/') ? 'in' : 401,
      })),
      ...callers.map((caller) => ({ ...caller, wanted: expected(caller) })),
    ];
    const statuses = await Promise.all(tries.map(({ token }) => statusOf(route, token)));
    for (const [index, status] of statuses.entries()) {
      const { name, wanted } = tries[index];
      if (([401, 403].includes(status) || status >= 500 ? status : 'in') !== wanted)
        wrong.push(`${named([route])}: ${status} for ${name}`);
    }
  }
  expect(wrong).toEqual([]);
});

it('lets no reader write, and a publisher only publish', () => {
  const inBooks = routes.filter(({ path }) => path.includes('{book}'));
  const having = (...rules) => inBooks.filter(({ rule }) => rules.includes(rule));
  expect(named(inBooks.filter(({ rule }) => !(rule in rolesWith)))).toEqual([]);
  expect(named(having('read', 'audit').filter(({ method }) => method !== 'GET'))).toEqual([]);
  const posts = [
    'attachments',
    'entries',
    'entries/batch',
    'holds',
    'holds/{id}/capture',
    'holds/{id}/release',
    'inbox',
    'prices',
  ];
  expect(named(having('publish'))).toEqual([
    ...posts.map((end) => `POST /v1/books/{book}/${end}`),
    'PUT /v1/books/{book}/hledger/add',
  ]);
  expect(
    named(
      routes.filter(({ path, rule }) => /tokens|webhooks|reopenings/.test(path) && rule !== 'administer'),
    ),
  ).toEqual([]);
});
