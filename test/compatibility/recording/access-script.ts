import { entry } from './ledger-script';
import type { Part } from './recorder';

const as = (token) => ({ headers: { authorization: `Bearer ${token}` } });

export async function access({ get, post, put, read, refused, ...part }: Part, webhookOrigin: string) {
  await put('', { currency: 'USD' });
  const clerk = await post('tokens', { name: 'clerk', role: 'bookkeeper', requestsPerSecond: 5000 });
  await post('entries', entry('2026-03-01', 'Rent', 'Expenses:Rent', 'Assets:Bank', '1.00'), as(clerk.token));
  const audit = {
    name: 'audit',
    role: 'auditor',
    books: ['access', 'ledger'],
    expiresAt: '2036-01-01T00:00:00Z',
  };
  const auditor = await post('/v1/tokens', audit);
  await read('balance', '/v1/me');
  for (const path of ['/v1/me', '/v1/books', 'audit/log?limit=1']) await get(path, as(auditor.token));
  await refused(403, 'PUT', '', {}, as(auditor.token));
  await refused(401, 'GET', 'balance', undefined, as('unknown'));
  await refused(400, 'POST', 'tokens', { name: 'x', role: 'king' });
  await refused(400, 'POST', 'tokens', { name: 'x', role: 'viewer' }, { isKeyed: true });

  const { code } = await post('/v1/sign-in-codes', {}, as(auditor.token));
  const session = await post('/v1/sessions', {}, as(code));
  await refused(401, 'POST', '/v1/sessions', {}, as(code));
  await get('/v1/me', as(session.token));
  await refused(403, 'POST', '/v1/sessions', {}, as(session.token));
  await part.delete('/v1/sessions/current', as(session.token));
  await refused(404, 'DELETE', '/v1/sessions/current', {});
  await part.delete(`/v1/tokens/${(await post('/v1/tokens', { ...audit, name: 'spare' })).id}`);
  await part.delete(`tokens/${(await post('tokens', { name: 'gone', role: 'viewer' })).id}`);
  await refused(404, 'DELETE', 'tokens/none', {});
  // Tokens made at one instant are listed in no fixed order.
  for (const path of ['tokens', '/v1/tokens']) await get(path, { holds: 'at least' });

  const hook = { url: `${webhookOrigin}/hook`, types: ['PriceRecorded'], kinds: ['invoice'] };
  const { id } = await post('webhooks', hook);
  await post(`webhooks/${id}/retry`);
  await get('webhooks');
  await part.delete(`webhooks/${id}`);
  await refused(404, 'DELETE', `webhooks/${id}`, {});
  await refused(400, 'POST', 'webhooks', { url: 'not a URL' });
  await read('webhooks', 'events');
}

export async function operations({ get, post, put, read, refused }: Part) {
  await read('/health/live');
  await get('/health/ready', { headers: { 'x-request-id': 'mine-1' } });
  await get('/metrics', { holds: 'at least' });
  // What the demo holds is free to change.
  await put('', { currency: 'USD' });
  await post(
    'demo',
    { start: '2026-06-01', days: 2, documents: 0, seed: 1 },
    { holds: 'types', isKeyed: false },
  );
  await refused(409, 'POST', '/v1/books/ledger/demo', {});
}
