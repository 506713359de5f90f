/** Mutations work on bytes, held as Latin-1 text so that patterns can find words and numbers in them. */
const inputLengthMax = 64 * 1024;

const utf8 = (text) => Buffer.from(text).toString('latin1');
const numbers = [
  ...[
    '0',
    '-0',
    '-1',
    '1',
    '2',
    '13',
    '31',
    '32',
    '366',
    '1399',
    '9999',
    '10000',
    '65536',
    '0.0',
    '.5',
    '1.',
  ],
  ...[
    '2147483648',
    '9007199254740993',
    '1e9',
    '1e308',
    '1E-400',
    '1,000',
    '9'.repeat(300),
    `0.${'0'.repeat(250)}1`,
  ],
];
const oddities = [
  ...'\0\t\n\r "\'\\/()[]{}<>%$@=*!;:,.|&~#^?+-',
  ...['\r\n', '\n\n', '  ', '\xff', '\xc3', '\xed\xa0\x80', '\\ud800', '\\u0000', 'null', '[]', '{}', '""'],
  ...['\ufeff', '\u2028', '\u00a0', '\u0301', '€', '漢', '😀', 'İ', '٣'].map(utf8),
  ...['__proto__', 'constructor', 'toString', 'valueOf', '9999-12-31', '0000-01-01', '2026-02-30'],
];

function spanIn(text, random, pattern?) {
  const start = random.below(text.length + 1);
  if (pattern === undefined)
    return [start, Math.min(text.length, start + 1 + random.below(random.pick([2, 8, 60])))];
  for (const from of [start, 0]) {
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    if (match) return [match.index, match.index + match[0].length];
  }
  return [start, start];
}

const [word, number, line] = [/\b[A-Za-z_][\w-]*/g, /(?<!\d)\d+/g, /^.*\n?/gm];

/** Each gives a pattern for the span to replace, and what replaces it. */
const mutations = [
  () => [undefined, () => ''],
  () => [line, () => ''],
  ({ random }) => [undefined, (old) => random.pick(oddities) + old],
  ({ random }) => [word, () => random.pick(oddities)],
  ({ random }) => [undefined, (old) => String.fromCharCode(random.below(256)) + old.slice(1)],
  ({ random }) => [number, () => random.pick(numbers)],
  ({ random }) => [number, () => String(random.below(40))],
  ({ borrowed }) => [word, () => borrowed(word)],
  ({ borrowed }) => [undefined, (old) => borrowed() + old],
  ({ borrowed }) => [line, (old) => borrowed(line) + old],
  ({ borrowed }) => [line, (old) => old + borrowed(line) + borrowed(line)],
  // Long runs find what recurses too deeply or takes quadratic time.
  ({ random }) => [undefined, (old) => old.repeat(random.pick([2, 2, 2, 3, 3, 40, 40, 3000]))],
  ({ random }) => [/$/gm, (old) => old + random.pick(oddities)],
];

export function mutated(original, corpus, random) {
  const borrowed = (pattern?) => {
    const other = random.pick(corpus);
    return other.slice(...spanIn(other, random, pattern));
  };
  let text = original;
  for (let count = random.pick([1, 1, 1, 1, 1, 2, 2, 3, 6]); count > 0; count--) {
    const [pattern, replacement] = random.pick(mutations)({ random, borrowed });
    const [start, end] = spanIn(text, random, pattern);
    text = (text.slice(0, start) + replacement(text.slice(start, end)) + text.slice(end)).slice(
      0,
      inputLengthMax,
    );
  }
  return random.chance(0.02) ? text.slice(0, random.below(text.length)) : text;
}
