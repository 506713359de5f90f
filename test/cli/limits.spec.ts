/** Input past each limit, sent to the built program with a small heap. LIMIT_TIMES=1 adds the largest, and prints the times. */
import { strToU8, zipSync } from 'fflate';
import { transfer, usd } from '../support/books';
import { useProgram } from '../support/program';

const { serve } = useProgram();
const times = [];
let server;

async function send(method, path, body?, headers = {}) {
  const text = body === undefined || typeof body === 'string' ? body : JSON.stringify(body);
  const started = performance.now();
  const response = await fetch(server.url + (path.startsWith('/') ? path : `/v1/books/acme/${path}`), {
    method,
    body: text,
    headers: { authorization: 'Bearer secret', ...headers },
  });
  return {
    status: response.status,
    text: await response.text(),
    ms: Math.round(performance.now() - started),
  };
}

beforeAll(async () => {
  server = await serve([], { COUNTERFOIL_ADMIN_TOKEN: 'secret', NODE_OPTIONS: '--max-old-space-size=384' });
  await send('PUT', '/v1/books/acme', {});
  await send('POST', 'entries', transfer('1'));
});
afterAll(() => void (process.env.LIMIT_TIMES && process.stderr.write(times.join(''))));

const many = (count, item) => Array(count).fill(item);
const x = (length) => 'x'.repeat(length);
const entry = (more) => () => ['POST', 'entries', transfer('1', more)];
const journal =
  (text, ...others) =>
  () => ['POST', 'imports', { files: [{ path: 'main.journal', text }, ...others] }];
const read = (path, parameters) => () => ['GET', `${path}?${new URLSearchParams(parameters)}`];
const ledger = (...args) =>
  read(
    'run',
    args.map((arg) => ['arg', arg]),
  );
/** Applies a formula 2^30 times. */
const doubled = (formula, start) =>
  ledger(
    'eval',
    `f0(x) = ${formula}; ${many(30)
      .map((_, n) => `f${n + 1}(x) = f${n}(f${n}(x));`)
      .join('')} f30(${start})`,
  );
const bankFile = (make) => () => {
  const content = make();
  return [
    'POST',
    'import-jobs/preview',
    typeof content === 'string' ? { text: content } : { base64: Buffer.from(content).toString('base64') },
  ];
};
const camt = (inner) =>
  `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>${inner}</BkToCstmrStmt></Document>`;
const table = (rows) => `Date,Description,Amount\n${'2026-03-01,Rent,-1.00\n'.repeat(rows)}`;
/** These take seconds to make or to send. */
const largest = process.env.LIMIT_TIMES
  ? [
      ['an import', () => ['POST', 'imports', x(2 ** 28 + 1)], /limit of 268435456/],
      ['a bank file', bankFile(() => table(1) + x(2 ** 27)), /134217728|128/],
      ["a bank file's lines", bankFile(() => table(200_001)), /200,?000/],
      [
        'what a zip unpacks to',
        bankFile(() => zipSync({ 'a.xml': new Uint8Array(2 ** 28 + 1) }, { level: 1 })),
        /268435456|256/,
      ],
      [
        'XML elements',
        bankFile(() => camt(`<Stmt><Ntry>${'<a/>'.repeat(300_001)}</Ntry></Stmt>`)),
        /300,?000/,
      ],
      ['an e-invoice', () => ['POST', 'inbox', `<Invoice>${x(2 ** 25)}</Invoice>`], /limit/],
    ]
  : [];

it.each([
  ...largest,
  ["a table's columns", bankFile(() => table(1).replaceAll('\n', `${',a'.repeat(500)}\n`)), /500/],
  [
    "a zip's members",
    bankFile(() =>
      zipSync(Object.fromEntries(many(5_001).map((_, n) => [`${n}.xml`, strToU8('a')])), { level: 0 }),
    ),
    /5,?000/,
  ],
  ['XML nesting', bankFile(() => camt('<a>'.repeat(100_000))), /100\b/],
  ['XML entities', bankFile(() => `<!DOCTYPE Document [<!ENTITY a "b">]>${camt('&a;')}`), /entit/i],
  ["a document's lines", () => ['POST', 'invoices', { lines: many(5_001, {}) }], /limit is 5000/],
  ["a record's data", () => ['POST', 'invoices', { data: { text: x(20_001) } }], /20,?000/],
  ['a page of records', read('invoices', { limit: 1_001 }), /1000/],
  ['a page of the log', read('audit/log', { limit: 1_001 }), /1000/],
  ['a body', () => ['POST', 'entries', x(2 ** 24 + 1)], /limit of 16777216/],
  ['a body outside a book', () => ['POST', '/v1/sessions', x(2 ** 20 + 1)], /limit of 1048576/],
  ['JSON values', () => ['POST', 'imports', `[${'{},'.repeat(15_000_000)}{}]`], /limit of 2000000/],
  ['JSON nesting', () => ['POST', 'entries', '['.repeat(8e6) + ']'.repeat(8e6)], /limit of 100\b/],
  ['a batch', () => ['POST', 'entries/batch', { entries: many(10_001, transfer('1')) }], /limit is 10000/],
  [
    'problems listed',
    () => ['POST', 'entries/batch', { entries: many(90, { postings: many(10_000, {}) }) }],
    /is required/,
  ],
  [
    'postings',
    () => ['POST', 'entries', { ...transfer('1'), postings: many(10_001, { account: 'A' }) }],
    /limit is 10000/,
  ],
  ['a quantity', () => ['POST', 'entries', transfer('1'.repeat(81))], /80/],
  ['a date', entry({ date: '1399-12-31' }), /1400/],
  ['a book name', () => ['PUT', `/v1/books/${x(101)}`, {}], /100 letters/],
  ['an account', entry({ to: x(501) }), /500/],
  ["an account's levels", entry({ to: many(51, 'a').join(':') }), /50/],
  [
    'a commodity',
    () => ['POST', 'prices', { date: '2026-03-01', commodity: x(101), price: usd('1') }],
    /100/,
  ],
  ['a description', entry({ description: x(2_001) }), /2000/],
  ['a note', entry({ note: x(10_001) }), /10000/],
  ['tags', entry({ tags: Object.fromEntries(many(101).map((_, index) => [`t${index}`, ''])) }), /100/],
  ['an idempotency key', () => [...entry()(), { 'idempotency-key': x(256) }], /255/],
  ['headers', () => ['GET', 'balance', undefined, { 'x-padding': x(17_000) }], /header size/i],
  [
    'a CloudEvent id',
    () => [
      'POST',
      'inbox',
      {},
      { 'ce-specversion': '1.0', 'ce-source': 'erp', 'ce-type': 'counterfoil.entry', 'ce-id': x(501) },
    ],
    /500/,
  ],
  ['a journal line', journal(`2026-03-01 ${x(20_001)}\n`), /20,?000/],
  ['a quantity in a journal', journal(`2026-03-01 Rent\n  A  ${'1'.repeat(256)} USD\n  B\n`), /255/],
  ['includes', journal('include 1\n'.repeat(10_001), { path: '1', text: '' }), /10,?000/],
  [
    'nested includes',
    journal(
      'include 0\n',
      ...many(60).map((_, index) => ({ path: `${index}`, text: index < 59 ? `include ${index + 1}\n` : '' })),
    ),
    /50/,
  ],
  [
    'files',
    journal('', ...many(10_000).map((_, index) => ({ path: `${index}`, text: '' }))),
    /limit is 10000/,
  ],
  ['a query', read('balance', { query: x(2_001) }), /2000/],
  ['a pattern', read('balance', { query: `/${x(1_001)}/` }), /1,?000/],
  ['nesting in a query', read('balance', { query: `${'('.repeat(101)}a${')'.repeat(101)}` }), /100/],
  ['a page', read('register', { limit: 10_001 }), /10000/],
  ['periods', read('balance', { interval: 'daily', begin: '1400-01-01', end: '9999-01-01' }), /10,?000/],
  ['arguments', ledger(...many(201, 'a')), /200/],
  [
    "an expression's calls",
    ledger(
      'eval',
      `a0 = 1; ${many(110)
        .map((_, n) => `a${n + 1} = a${n};`)
        .join('')} a110`,
    ),
    /100/,
  ],
  ["an expression's steps", doubled('x', '1'), /100,?000/],
  ["an expression's text", doubled('x + x', '"x"'), /100,?000/],
  ["an expression's digits", doubled('x * x', '7'), /2,?000/],
  ['a column', ledger('balance', '--format', '%999999999(account)'), /10,?000/],
  ['a chart', () => ['PUT', 'charts/main', { name: 'Main', accounts: many(5_001, {}) }], /limit is 5000/],
  [
    "a token's books",
    () => ['POST', '/v1/tokens', { name: 'group', role: 'viewer', books: many(1_001, 'acme') }],
    /1000/,
  ],
])('refuses %s past the limit, and says which', async (name, request, message) => {
  const { status, text, ms } = await send(...request());
  times.push(`${String(ms).padStart(6)} ms  ${name}\n`);
  const { detail } = JSON.parse(text);
  expect([Math.floor(status / 100), detail]).toEqual([4, expect.stringMatching(message)]);
});

it('has recorded none of it, and has not failed', async () => {
  expect(JSON.parse((await send('GET', 'balance')).text).position).toBe(2);
  expect(server.output.stderr).toBe('');
});
