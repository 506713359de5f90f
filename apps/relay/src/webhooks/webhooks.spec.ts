import { findUrlFault, mayResolveTo, noDestinations } from '@counterfoil/webhooks';
import { isWanted } from './dispatcher';

const allowed = { origins: ['https://erp.example.com'], networks: ['10.2.0.0/16', 'fd00:1::/32'] };

it.each(['https://erp.example.com', 'https://ERP.example.com:443/a?b=c'])(
  'allows %s, but not by default',
  (url) => {
    expect(findUrlFault(url, allowed)).toBeUndefined();
    expect(findUrlFault(url, noDestinations)).toMatch(/has not listed/);
  },
);

it.each([
  'http://erp.example.com/',
  'https://erp.example.com:8443/',
  'https://erp.example.com.example.net/',
  'https://erp.example.com@example.net/',
  'https://example.net\\@erp.example.com/',
  'https://user:word@erp.example.com/',
  'blob:https://erp.example.com/1',
  'erp.example.com',
])('refuses the URL %s', (url) => expect(findUrlFault(url, allowed)).toBeDefined());

it.each([
  [true, ['93.184.216.34', '2606:2800:220:1::1', '10.2.3.4', '::ffff:10.2.3.4', 'fd00:1::5']],
  [
    false,
    [
      '127.0.0.1',
      '0.0.0.0',
      '10.3.0.1',
      '172.16.0.1',
      '192.168.1.1',
      '169.254.1.1',
      '100.64.0.1',
      '224.0.0.1',
      'none',
    ],
  ],
  [
    false,
    [
      '::',
      '::1',
      '::ffff:127.0.0.1',
      '::7f00:1',
      '64:ff9b::a00:1',
      '2002:a00:1::',
      'fe80::1',
      'fec0::1',
      'fd00:2::5',
    ],
  ],
])('says %s of a name that resolves to any of %j', (verdict, addresses) => {
  expect(
    addresses.filter((address) => mayResolveTo('erp.example.com', address, allowed) !== verdict),
  ).toEqual([]);
});

it('lets localhost be loopback and no other private address', () => {
  expect(
    ['127.0.0.1', '::1', '10.3.0.1'].map((address) => mayResolveTo('localhost', address, allowed)),
  ).toEqual([true, true, false]);
});

it.each([
  [{}, 'entry invoice bill'],
  [{ types: ['EntryPosted'] }, 'entry'],
  [{ types: ['RecordChanged'] }, 'invoice bill'],
  [{ kinds: ['invoice'] }, 'invoice'],
  [{ types: ['EntryPosted'], kinds: ['bill'] }, 'entry bill'],
])('with %j sends: %s', (filter, sent) => {
  const typeOf = (kind) => (kind === 'entry' ? 'EntryPosted' : 'RecordChanged');
  expect(
    ['entry', 'invoice', 'bill']
      .filter((kind) => isWanted({ type: typeOf(kind), data: { kind } }, filter))
      .join(' '),
  ).toBe(sent);
});
