/** A table that is not Unicode shows its code page by the one in which its header makes sense. */
import { kindOfText } from '@counterfoil/files';
import { languages, type Topic } from './languages';
import { patternOf, phrasesOf, plain } from './words';

const sniffedBytes = 8_000;
const topics: Topic[] = [
  'bookingDate',
  'settledDate',
  'dateWord',
  'amount',
  'amountWord',
  'in',
  'out',
  'inHeader',
  'outHeader',
  'balance',
  'currency',
  'name',
  'description',
];

function decoded(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function inCodePageOfHeader(bytes: Uint8Array): { text: string; encoding: string } | undefined {
  const head = bytes.subarray(0, sniffedBytes);
  if (head.includes(0) || decoded(bytes, 'utf-8') !== undefined) return undefined;
  const wordsIn = (encoding: string | undefined): number => {
    const own = languages.filter((language) => language.encoding === encoding);
    // One character proves little, since any two bytes may make one.
    const pattern = patternOf(
      topics
        .flatMap((topic) => phrasesOf(topic, own))
        .filter((phrase) => (/[^ -~]/.test(phrase) ? phrase.replaceAll('*', '').length > 1 : false)),
    );
    const lines = new TextDecoder(encoding ?? 'windows-1252').decode(head).split(/[\r\n]+/, 50);
    const known = (line: string): number =>
      line.split(/[,;\t|]/, 100).filter((cell) => /[^ -~]/.test(cell) && pattern.test(` ${plain(cell)} `))
        .length;
    return Math.max(...lines.map((line) => (/\d\d/.test(line) ? 0 : known(line))));
  };
  const [best, second] = [...new Set(languages.map(({ encoding }) => encoding))]
    .map((encoding) => ({ encoding, words: wordsIn(encoding) }))
    .sort((a, b) => b.words - a.words);
  if (best?.encoding === undefined || best.words === second?.words) return undefined;
  const text = decoded(bytes, best.encoding);
  return text !== undefined && kindOfText(text) === 'table' ? { text, encoding: best.encoding } : undefined;
}
