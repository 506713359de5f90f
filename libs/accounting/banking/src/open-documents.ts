/** Finds the invoices or bills that a line may pay. */
import type { IsoDate } from '@counterfoil/calendar';
import { absolute, isNegative, type Quantity } from '@counterfoil/money';
import type { Trade } from '@counterfoil/open-items';
import { equals, isPositive, postingDateOf, sum, type Side } from '@counterfoil/records';
import { byValue, type BankMovement } from './records';

export interface OpenDocument {
  id: string;
  side: Side;
  number?: string;
  reference?: string;
  party: string;
  partyName: string;
  date: IsoDate;
  currency: string;
  open: Quantity;
}

export interface FittingDocument extends OpenDocument {
  /**
   * The evidence for the match: the line quotes the document's number, has its open amount, or names its
   * party.
   */
  signs: ('number' | 'amount' | 'party')[];
}

const sameAmountMax = 200;
const numberWordsMax = 4;
const legalForms = /^(the|ltd|limited|llc|inc|plc|co|corp|gmbh|ag|kg|sa|sarl|sas|bv|nv|ab|as|oy|srl|spa)$/;

const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .match(/[\p{L}\d]+/gu) ?? [];

export function openDocumentOf(trade: Trade): OpenDocument | undefined {
  const { id, side, number, reference, party, partyName, currency, open, state } = trade;
  return state === 'approved' && isPositive(open)
    ? { id, side, number, reference, party, partyName, date: postingDateOf(trade), currency, open }
    : undefined;
}

export class OpenDocuments {
  private readonly byKey = new Map<string, OpenDocument[]>();
  private readonly taken = new Set<string>();

  constructor(
    documents: Iterable<OpenDocument>,
    private readonly currency: string,
  ) {
    for (const document of documents) {
      const { side, number = '', reference = '', open } = document;
      const quotes = new Set(
        [number, reference].map((text) => wordsOf(text).join('')).filter((text) => text.length >= 3),
      );
      // One in another currency can be known only by its number.
      const byAmount = document.currency === currency ? [`${side} =${byValue(open)}`] : [];
      for (const key of [...byAmount, ...[...quotes].map((text) => `${side} ${text}`)])
        if (this.byKey.get(key)?.push(document) === undefined) this.byKey.set(key, [document]);
    }
  }

  /** The likeliest first. */
  fitting({ date, amount, description }: BankMovement): FittingDocument[] {
    if (this.byKey.size === 0) return [];
    const side = isNegative(amount) ? 'purchase' : 'sale';
    const words = wordsOf(description);
    const under = (key: string): OpenDocument[] =>
      this.byKey.get(`${side} ${key}`)?.slice(0, sameAmountMax) ?? [];
    const quoted = new Set(
      words.flatMap((_, start) =>
        words
          .slice(start, start + numberWordsMax)
          .flatMap((__, more) => under(words.slice(start, start + more + 1).join(''))),
      ),
    );
    const names = ({ partyName }: OpenDocument): boolean => {
      const own = wordsOf(partyName).filter((word) => !legalForms.test(word));
      return own.length > 0 && own.every((word) => words.includes(word));
    };
    return [...new Set([...quoted, ...under(`=${byValue(absolute(amount))}`)])]
      .filter((document) => document.date <= date && !this.taken.has(document.id))
      .map((document) => {
        const found = {
          number: quoted.has(document),
          amount: document.currency === this.currency && equals(document.open, absolute(amount)),
          party: names(document),
        };
        return { ...document, signs: (['number', 'amount', 'party'] as const).filter((sign) => found[sign]) };
      })
      .sort((a, b) => b.signs.length - a.signs.length);
  }

  /**
   * The documents that a line surely pays in full, which no later line is then offered: those that it quotes, or else
   * the only one of its amount whose party it names. An amount alone is never enough.
   */
  take(line: BankMovement): OpenDocument[] {
    const fitting = this.fitting(line).filter(({ currency }) => currency === this.currency);
    const having = (...wanted: FittingDocument['signs']): OpenDocument[] =>
      fitting.filter(({ signs }) => wanted.every((sign) => signs.includes(sign)));
    const isWhole = (documents: OpenDocument[]): boolean =>
      new Set(documents.map(({ party }) => party)).size === 1 &&
      equals(sum(documents.map(({ open }) => open)), absolute(line.amount));
    const quoted = having('number');
    const readings =
      quoted.length > 0
        ? [quoted, having('number', 'amount'), having('number', 'party')]
        : [having('amount', 'party')];
    const paid = readings.find(isWhole) ?? [];
    for (const { id } of paid) this.taken.add(id);
    return paid;
  }
}
