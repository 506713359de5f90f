/** The model's requests, and how each reaches the real services. */
import { transfer, usd } from '../support/books';
import { accounts } from './model';

const [date, source] = ['2026-03-01', 'erp'];
const party = { id: 'C-1', name: 'Harbour Cafe' };

export const timeAt = (minute) => new Date(Date.UTC(2026, 2, 2, 0, minute)).toISOString();

function randomHoldRequest(random, name, { held }, minute) {
  const kind = held.length === 0 ? 'hold' : random.pick(['hold', 'capture', 'capture', 'release']);
  const request = { kind, name, viaInbox: true, key: `${source}\t${name}` };
  if (kind !== 'hold')
    return { ...request, hold: random.pick(held), amount: random.pick([undefined, 1 + random.below(15)]) };
  held.push(`H-${name}`);
  const amount = random.pick([1, 1, -1]) * (1 + random.below(25));
  return { ...request, hold: held.at(-1), amount, expiresAt: timeAt(minute + 1 + random.below(8)) };
}

/** `seen.posted` holds the entries that a client has been told of, and `seen.held` the holds asked for. */
export function randomRequest(random, name, seen, minute) {
  if (random.chance(0.35)) return randomHoldRequest(random, name, seen, minute);
  const { posted } = seen;
  const kind = random.pick([
    'post',
    'post',
    'post',
    'invoice',
    'payment',
    ...(posted.length > 0 ? ['reverse', 'mark'] : []),
  ]);
  const viaInbox = kind === 'invoice' || kind === 'payment' || (kind === 'post' && random.chance(0.3));
  const request = { kind, name, viaInbox, key: viaInbox ? `${source}\t${name}` : name };
  if (kind === 'post') {
    const sign = random.pick([1, 1, -1]);
    const length = viaInbox ? 1 : random.pick([1, 1, 3]);
    return { ...request, amounts: Array.from({ length }, () => sign * (1 + random.below(20))) };
  }
  if (viaInbox) return { ...request, number: `I-${random.below(3)}`, amount: 1 + random.below(50) };
  return { ...request, ...random.pick(posted), isCleared: random.chance(0.7) };
}

export function commandFor({ kind, amounts, entryId, isCleared }) {
  if (kind === 'post') return { type: 'PostBatch', entries: amounts.map((amount) => transfer(`${amount}`)) };
  if (kind === 'reverse') return { type: 'ReverseEntry', entryId, date, today: date };
  return { type: 'ChangeStatus', entryId, change: { status: isCleared ? 'cleared' : 'pending' } };
}

export function messageFor(book, { kind, name, amounts, number, amount, hold, expiresAt }) {
  const [net, common] = [`${amount}`, { date, party, currency: 'USD' }];
  const [type, data] = {
    post: () => ['entry', transfer(`${amounts[0]}`)],
    hold: () => ['hold', { ...transfer(`${amount}`), date, hold, expiresAt }],
    capture: () => ['hold.capture', { hold, date, amount: amount && usd(net) }],
    release: () => ['hold.release', { hold }],
    invoice: () => [
      'invoice',
      { ...common, number, lines: [{ description: 'Beans', net, account: accounts.sales }], net, gross: net },
    ],
    payment: () => [
      'payment',
      { ...common, number: name, amount: net, account: accounts.till, allocations: [{ document: number }] },
    ],
  }[kind]();
  const event = { specversion: '1.0', source, id: name, type: `counterfoil.${type}`, data };
  return { key: Buffer.from(book), headers: {}, value: Buffer.from(JSON.stringify(event)) };
}
