/** Looks up what a table says in the lists of `languages`. */
import { currenciesMeantBy } from '@counterfoil/journal';
import { languages, type Language, type Topic } from './languages';

export type Side = 'in' | 'out';

const textLengthMax = 200;
const patterns = new Map<Topic, RegExp>();
const strokedLetters: Record<string, string> = { ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** Lower case, without accents or punctuation. A text that is only a sign stays as it is. */
export function plain(text: string): string {
  const lower = text
    .slice(0, textLengthMax)
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, ' ')
    .toLowerCase();
  const words = /^[ -~]*$/.test(lower)
    ? lower.replace(/[^a-z\d]+/g, ' ')
    : lower
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .normalize()
        .replace(/[øłđıς]/g, (letter) => strokedLetters[letter] ?? letter)
        .replace(/[^\p{L}\d]+/gu, ' ');
  return words.trim() || lower.trim().replace(/^[−–]$/, '-');
}

export const phrasesOf = (topic: Topic, among: Language[] = languages): string[] =>
  among.flatMap((language) => language[topic]?.split(/,\s+/) ?? []);

/** It is tried on a plain text with a space at either end, so that `* id *` finds a whole word. */
export function patternOf(phrases: string[]): RegExp {
  const piece = (text: string): string =>
    text.replace(/\S(.*\S)?/s, (words) => plain(words).replace('+', '\\+'));
  return new RegExp(
    `^ ?(?:${phrases.map((phrase) => phrase.split('*').map(piece).join('.*')).join('|')}) ?$`,
    's',
  );
}

/** Whether a plain text is one of a topic's phrases, in any language. */
export function says(text: string, topic: Topic): boolean {
  if (!patterns.has(topic)) patterns.set(topic, patternOf(phrasesOf(topic)));
  return text !== '' && patterns.get(topic)?.test(` ${text} `) === true;
}

/** The parts of a text such as "Date / Datum" or "借 Dr", which may say one thing twice. */
const partsOf = (text: string): string[] =>
  text
    .slice(0, textLengthMax)
    .split(/[/\n]|(?<=[^\0-\u2e7f]) *(?=[a-z])|(?<=[a-z]) *(?=[^\0-\u2e7f])/i)
    .map(plain);

function sideOf(texts: string[], topics: Record<Side, Topic[]>): Side | 'both' | undefined {
  const [side, other] = (['in', 'out'] as const).filter((each) =>
    texts.some((text) => topics[each].some((topic) => says(text, topic))),
  );
  return other === undefined ? side : 'both';
}

export function sideOfMark(cell: string): Side | undefined {
  const side = sideOf([plain(cell), ...partsOf(cell)], { in: ['in'], out: ['out'] });
  return side === 'both' ? undefined : side;
}

let amountWords: RegExp | undefined;

function withoutCurrency(text: string): string {
  const isCurrency = (word = ''): boolean =>
    /^euros?$/.test(word) || (/^[a-z]{3}$/.test(word) && currenciesMeantBy(word).length > 0);
  const words = text.split(' ');
  if (isCurrency(words.at(-1))) words.splice(/^(in|en|em|i|v|w|в)$/.test(words.at(-2) ?? '') ? -2 : -1);
  else if (isCurrency(words[0])) words.shift();
  return words.join(' ');
}

/** The heading of a column or of a group of rows. */
export class Heading {
  /** Money in, money out, or both as in "Debit/Credit". */
  readonly side: Side | 'both' | undefined;
  /** A currency that it names. */
  readonly currency: string | undefined;
  private readonly whole: string;
  private readonly forms: string[];

  constructor(readonly text: string) {
    const short = text.slice(0, textLengthMax).normalize('NFKC');
    const brackets = /\([^)]*\)|\[[^\]]*\]/g;
    const [bare, inBrackets] = [short.replace(brackets, ' '), short.match(brackets) ?? []];
    this.whole = plain(short);
    this.forms = [...new Set([plain(bare), ...partsOf(bare)].map(withoutCurrency))];
    amountWords ??= new RegExp(
      ['amount', 'amt', ...phrasesOf('amount').map(plain)]
        .sort((a, b) => b.length - a.length)
        .map((word) => (/^[a-z ]+$/.test(word) ? `\\b${word}\\b` : word))
        .join('|'),
    );
    const qualifiers = [
      ...this.forms.flatMap((form) => [form, form.replace(amountWords ?? '', '').trim()]),
      ...inBrackets.flatMap(partsOf).map(withoutCurrency),
    ].filter((form) => /\p{L}{2}|[^ -~]/u.test(form));
    this.side = sideOf(qualifiers, { in: ['in', 'inHeader'], out: ['out', 'outHeader'] });
    this.currency = [
      ...(short.match(/\p{Lu}{0,2}\p{Sc}|\b[A-Za-z]{3}\b/gu) ?? []),
      ...inBrackets.map((each) => each.slice(1, -1)),
    ].find((word) => currenciesMeantBy(word).length > 0);
  }

  /** What stands in brackets, and a currency, are passed over. */
  is(...topics: Topic[]): boolean {
    return topics.some((topic) => this.forms.some((form) => says(form, topic)));
  }

  /** Also looks inside brackets. */
  has(...topics: Topic[]): boolean {
    return topics.some((topic) => says(this.whole, topic));
  }

  get namesDate(): boolean {
    return this.is('bookingDate', 'date', 'dateWord', 'settledDate');
  }

  get namesAmount(): boolean {
    return (
      this.side !== undefined || this.is('amount', 'net', 'gross', 'vagueAmount') || this.has('amountWord')
    );
  }
}
