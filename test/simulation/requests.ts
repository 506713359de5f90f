/** The model's requests, and how each reaches the real services. */
import { transfer } from '../support/books';
import { accounts } from './model';

const [date, source] = ['2026-03-01', 'erp'];
const party = { id: 'C-1', name: 'Harbour Cafe' };

/** `posted` holds the entries that a client has been told of. */
export function randomRequest(random, name, posted) {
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

export function messageFor(book, { kind, name, amounts, number, amount }) {
  const [net, common] = [`${amount}`, { date, party, currency: 'USD' }];
  const [type, data] = {
    post: () => ['entry', transfer(`${amounts[0]}`)],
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
