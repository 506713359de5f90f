/** What each route asks of its caller. A route that is not here is open only to an administrator of every book. */
import type { Permission } from '@counterfoil/contract';

/** A permission is needed on the book in the path, or on every book if the path has none. */
export type Rule = Permission | 'anyone' | 'any token' | 'token or code';

/** `:` stands for any parameter, `a|b` for either word, and `*` at the end for any one word. */
const serverRoutes: [Rule, ...string[]][] = [
  [
    'anyone',
    'GET /health/live|ready',
    'GET /openapi.json|asyncapi.json|docs',
    'GET /docs/start.js|swagger-ui.css|swagger-ui-bundle.js',
  ],
  ['token or code', 'POST /v1/sessions'],
  ['any token', 'GET /v1/me|books', 'POST /v1/sign-in-codes', 'DELETE /v1/sessions/current'],
  ['read', 'GET /metrics'],
  ['administer', 'GET|POST /v1/tokens', 'DELETE /v1/tokens/:'],
];

const masters = 'bank-accounts|customers|items|stock-ledgers|tax-codes|units-of-measure|vendors';
const documents =
  'bills|credit-notes|estimates|invoices|orders|payments|receipts|revaluations|stock-documents';

const bookRoutes: [Permission, ...string[]][] = [
  [
    'read',
    'GET ',
    'GET /accounts|balance|budget|budgets|company|digest|journal|prices|register|run|trend',
    'GET /balance|position/stream',
    'GET /charts|entries|hledger|statements/:',
    'GET /statements/:/entries',
    `GET /${masters}|${documents}|stock-movements|aging|stock|tax`,
    `GET /${masters}|${documents}|stock-movements/:`,
    'GET /customers|vendors/:/statement',
    'GET /estimates/:/summary',
    'GET /stock/pipeline|reconciliation|remains|turnover',
    'GET /inbox/refused',
    'GET /import-jobs|import-rules|statement-lines',
    'GET /import-jobs|statement-lines/:',
    'GET /statement-lines/:/candidates',
    'GET /bank-accounts/:/reconciliation',
    'GET /hledger/accounttransactions/:',
  ],
  [
    'audit',
    'GET /events',
    'GET /audit/chain|exceptions|log|restatement',
    'GET /audit/entries/:',
    'GET /audit/records/:/:',
  ],
  ['publish', 'POST /entries|inbox|prices', 'POST /entries/batch'],
  [
    'write',
    'POST /batches|budgets|closes|drafts|imports|locks|opening-balances',
    'POST /batches|import-jobs|imports/preview',
    'POST /entries/:/reversal|status',
    'POST /drafts|import-jobs/:/:',
    'POST /import-jobs',
    'POST /statement-lines/:/*',
    'PUT /import-rules/:',
    `POST /${masters}|${documents}`,
    `PUT /${masters}|${documents}/:`,
    `POST /${documents}/:/*`,
    'PUT /accounts|blueprints|charts|drafts|sub-ledgers|units/:',
    'DELETE /budgets|drafts|sub-ledgers/:',
  ],
  [
    'administer',
    'PUT ',
    'POST /demo|reopenings',
    'GET|POST /tokens|webhooks',
    'DELETE /tokens|webhooks/:',
    'POST /webhooks/:/retry',
  ],
];

const rules = new Map([...spelledOut(serverRoutes, ''), ...spelledOut(bookRoutes, '/v1/books/:')]);

/** `route` is a pattern, in the router's notation or in OpenAPI's. */
export function ruleOf(method: string, route: string): Rule | undefined {
  const key = `${method === 'HEAD' ? 'GET' : method} ${route.replace(/:\w+|\{\w+\}/g, ':')}`;
  return rules.get(key) ?? rules.get(key.replace(/[^/]+$/, '*'));
}

function spelledOut(table: [Rule, ...string[]][], prefix: string): [string, Rule][] {
  return table.flatMap(([rule, ...patterns]) =>
    patterns.flatMap((pattern) => {
      const [methods = '', path = ''] = pattern.split(' ');
      let routes = methods.split('|').map((method) => `${method} ${prefix}`);
      for (const segment of path.split('/').slice(1))
        routes = routes.flatMap((start) => segment.split('|').map((word) => `${start}/${word}`));
      return routes.map((route): [string, Rule] => [route, rule]);
    }),
  );
}
