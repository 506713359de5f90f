import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { decompressBlock } from 'lz4js';
import { packText, unpackText } from '../src';
import { dictionary } from '../src/packing/dictionary';

const fixture = (name) => readFileSync(resolve(__dirname, '../../../../test/fixtures/logs', name), 'utf8');
const lines = fixture('wrong-figures-0.1.0.jsonl').trimEnd().split('\n');
const invoice = lines.find((line) => line.includes('"kind":"invoice"'));

/** By another program's decoder, from the format as the docs state it. */
function unpackedByLz4js(packed) {
  const window = Buffer.concat([Buffer.from(dictionary), Buffer.alloc(packed.readUInt32LE(1))]);
  const end = decompressBlock(packed, window, 5, packed.length - 5, dictionary.length);
  return window.toString('utf8', dictionary.length, end);
}

function expectToComeBack(text) {
  const packed = packText(text);
  expect([unpackText(packed) === text, unpackedByLz4js(packed) === text]).toEqual([true, true]);
}

/** Text in which nothing repeats. */
const noise = (length, seed = '') =>
  Array.from({ length: Math.ceil(length / 86) }, (_, at) => hash('sha512', `${seed}${at}`, 'base64url'))
    .join('')
    .slice(0, length);

it('reads what was packed in format 1, whose dictionary can never change', () => {
  expect(hash('sha256', dictionary)).toBe('7cbc6b497633363c952b4df366435548e61bafe5195ca155cce6ea862f2f33ad');
  const stored = fixture('packed-format-1.txt').trimEnd().split('\n');
  const wanted = lines.filter((line) => line.includes('"document"') || line.includes('"kind":"invoice"'));
  expect(stored.map((text) => unpackText(Buffer.from(text, 'base64')))).toEqual(wanted);
});

it('packs the lines of a real log to less than half', () => {
  lines.forEach(expectToComeBack);
  const packed = lines.reduce((sum, line) => sum + packText(line).length, 0);
  expect(packed / lines.join('').length).toBeLessThan(0.5);
});

it('gives back any text', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.tuple(fc.string({ maxLength: 5 }), fc.nat(300)).map(([text, count]) => text.repeat(count)),
    fc.tuple(fc.nat(dictionary.length), fc.nat(600)).map(([at, count]) => dictionary.slice(at, at + count)),
  );
  const texts = fc.array(piece).map((pieces) => [...pieces, ...pieces.slice(0, 2)].join(''));
  fc.assert(fc.property(texts, expectToComeBack), { seed: 1, numRuns: 300 });
});

it('gives back literals and copies of every length at which a count takes another byte', () => {
  for (let length = 0; length < 560; length++) {
    const text = noise(length);
    for (const whole of [text, text + text + noise(12, 'end'), 'a'.repeat(length)]) expectToComeBack(whole);
  }
});

it.each([65_534, 65_535, 65_536, 65_537])('gives back a phrase that recurs after %i bytes', (distance) => {
  const phrase = noise(40, 'phrase');
  expectToComeBack(`${phrase}${'-'.repeat(distance - phrase.length)}${phrase}${noise(20)}`);
});

it.each([131_071, 131_072, 131_073, 400_000])(
  'gives back %i bytes, and a short text after them',
  (length) => {
    for (const text of [noise(length), '\0'.repeat(length), invoice]) expectToComeBack(text);
  },
);

it('unpacks nothing that is cut short, too long or of another format', () => {
  const packed = packText(invoice);
  const cut = Array.from(packed, (_, length) => packed.subarray(0, length));
  const others = [Buffer.concat([packed, Buffer.of(0)]), Buffer.concat([Buffer.of(2), packed.subarray(1)])];
  expect([...cut, ...others].filter((bytes) => unpackText(bytes) !== undefined)).toEqual([]);
});

it('lets nothing of an earlier text into one that is damaged', () => {
  const packed = packText(invoice);
  for (let at = 0; at < packed.length; at++) {
    const damaged = Buffer.from(packed);
    damaged[at] ^= 1 << (at % 8);
    const after = (earlier) => packText(earlier.repeat(4_000)) && unpackText(damaged);
    expect(after('a') === after('b')).toBe(true);
  }
});
