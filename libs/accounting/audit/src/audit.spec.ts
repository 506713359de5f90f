import { firstPreviousHash, seal, verifyLog } from '../../../../test/support/chain';
import {
  auditLog,
  newKeyPair,
  readCheckpoints,
  readPrivateKey,
  readPublicKey,
  signCheckpoint,
  signRotation,
} from '.';

const usd = (quantity) => ({ quantity, commodity: 'USD' });
const rent = (debit, credit = `-${debit}`, date = '2026-03-01') => ({
  date,
  postings: [
    { account: 'Rent', amount: usd(debit) },
    { account: 'Bank', amount: usd(credit) },
  ],
});

function logOf(entries, more = () => ({})) {
  let previousHash = firstPreviousHash;
  return entries.map((data, index) => {
    const { event, line } = seal({
      ...{ book: 'b', position: index + 1, id: `${index}`, type: 'EntryPosted', version: 1, actor: 'test' },
      ...{ recordedAt: `2026-03-0${index + 1}T00:00:00.000Z`, data, previousHash, ...more(index + 1) },
    });
    previousHash = event.hash;
    return line;
  });
}

const entries = ['1', '20', '300', '4000', '50000'].map((quantity) => rent(quantity));
const log = logOf(entries);
const [first, second, stranger] = [1, 2, 3].map(() => {
  const pair = newKeyPair();
  return { secret: readPrivateKey(pair.privateKey), known: readPublicKey(pair.publicKey) };
});
const checkpointAt = (position, { secret } = first) =>
  signCheckpoint(JSON.parse(log[position - 1]), secret, new Date(0));

describe.each([1, 2, 3, 4])('tampering at position %i', (position) => {
  const index = position - 1;
  const forged = logOf(entries.with(index, rent('7')));

  it.each([
    ['changed', log.with(index, log[index].replace('Rent', 'Fees')), position],
    ['removed', log.toSpliced(index, 1), position],
    ['reordered', log.toSpliced(index, 2, log[index + 1], log[index]), position],
    ['repeated', log.toSpliced(index, 0, log[index]), position + 1],
    ['inserted, with a hash of its own', log.toSpliced(index, 0, forged[index]), position + 1],
    ['changed, with a hash of its own', log.with(index, forged[index]), position + 1],
  ])('is caught when an event is %s', async (_, lines, caughtAt) => {
    expect(await auditLog(verifyLog, lines)).toMatchObject({ ok: false, position: caughtAt });
  });

  it('is caught by a checkpoint alone when the log is rehashed or cut short', async () => {
    const checkpoints = [checkpointAt(5), checkpointAt(2)];
    const short = log.slice(0, position);
    expect([(await auditLog(verifyLog, forged)).ok, (await auditLog(verifyLog, short)).ok]).toEqual([
      true,
      true,
    ]);
    expect(await auditLog(verifyLog, forged, { checkpoints })).toMatchObject({
      position: position <= 2 ? 2 : 5,
      cause: expect.stringContaining(`rewritten somewhere from position ${position <= 2 ? 1 : 3}`),
    });
    expect(await auditLog(verifyLog, short, { checkpoints })).toMatchObject({
      ok: false,
      position: position + 1,
    });
  });
});

it("accepts a log that has grown since its checkpoint, but not another book's checkpoint", async () => {
  expect(await auditLog(verifyLog, log, { checkpoints: [checkpointAt(3)] })).toMatchObject({
    ok: true,
    checkpoints: { count: 1, position: 3 },
  });
  expect((await auditLog(verifyLog, log, { checkpoints: [{ ...checkpointAt(3), book: 'c' }] })).ok).toBe(
    false,
  );
});

it.each([
  ['does not balance', logOf([rent('1'), rent('1', '-0.99')]), 'do not balance'],
  ['has a binary float', logOf([rent('1'), rent(1, -1)]), 'well-formed'],
  ['is of a later version', logOf(entries, (version) => ({ version })), 'later release'],
  [
    'goes back in time',
    logOf(entries, (at) => ({ recordedAt: `202${9 - at}-01-01T00:00:00Z` })),
    'time of recording',
  ],
])('refuses a well-sealed entry that %s', async (_, lines, words) => {
  expect(await auditLog(verifyLog, lines)).toEqual({
    ok: false,
    position: 2,
    cause: expect.stringContaining(words),
  });
});

it.each([
  [{}, '54321'],
  [{ asOf: 2 }, '21'],
  [{ asOf: new Date('2026-03-03T00:00:00Z') }, '321'],
  [{ to: '2026-03-01' }, '54301'],
])('adds up %j', async (request, total) => {
  const { accounts } = await auditLog(
    verifyLog,
    logOf(entries.with(1, rent('20', '-20', '2026-03-02'))),
    request,
  );
  expect(accounts).toEqual([
    { account: 'Bank', own: [usd(`-${total}`)] },
    { account: 'Rent', own: [usd(total)] },
  ]);
});

it('levels the trial balance by what was exchanged or is virtual', async () => {
  const postings = [
    { account: 'Shares', amount: { quantity: '2', commodity: 'ACME' }, cost: usd('10') },
    { account: 'Bank', amount: usd('-10') },
    { account: 'Memo', amount: usd('3'), kind: 'virtual' },
  ];
  expect((await auditLog(verifyLog, logOf([{ date: '2026-03-01', postings }]))).offsets).toEqual({
    exchanged: [{ quantity: '-2', commodity: 'ACME' }, usd('10')],
    virtual: [usd('-3')],
  });
});

describe('a file of checkpoints', () => {
  const rotation = signRotation(second.known, first.secret, new Date(0));
  const read = (...lines) =>
    readCheckpoints(lines.map((line) => JSON.stringify(line)).join('\r\n'), [first.known]);

  it('follows a rotation from the key that the auditor has', () => {
    expect(read(checkpointAt(1), rotation, checkpointAt(4, second))).toMatchObject([
      { position: 1 },
      { position: 4 },
    ]);
  });

  it.each([
    ['its signature does not match', { ...checkpointAt(2, second), position: 1 }],
    ['its signature does not match', { ...checkpointAt(2, stranger), key: second.known }],
    ['it is signed with the key', checkpointAt(2, stranger)],
    ['it is signed with the key', signRotation(stranger.known, stranger.secret, new Date(0))],
    ['its key was replaced on line 1', checkpointAt(2, first)],
    ['it is neither', JSON.parse(log[0])],
  ])('is refused where %s', (cause, line) => {
    expect(() => read(rotation, line)).toThrow(`line 2: ${cause}`);
  });
});
