/**
 * An auditor's sample of a period's entries. It follows from the seed and the book's position alone, so it can be
 * drawn again, also without this code. Memory grows with the sample, not with the book.
 */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { isSameOrUnder, postingDate, weightOf, type Days, type Posting } from '@counterfoil/ledger';
import {
  absolute,
  add,
  compare,
  isNegative,
  minorPlaces,
  multiply,
  Sum,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { compareText, plural } from '@counterfoil/text';
import type { BookEntry, ReportSource } from '../source';
import { ratesOn } from './rates';

export const sampleMethods = ['random', 'amount'] as const;
export type SampleMethod = (typeof sampleMethods)[number];

export interface SampleRequest extends Days {
  method: SampleMethod;
  size: number;
  seed: string;
  currency: string;
  /** Only entries that post to it, or to an account under it. */
  account?: string;
  /** The SHA-256 of a text, in hex. */
  hashOf: (text: string) => string;
}

export interface SampledEntry extends BookEntry {
  /** Of its first line that counts. */
  date: IsoDate;
  /** The larger of its debits and its credits that count, at cost, in the sample's currency. */
  amount: Quantity;
  /** How often it was drawn. By amount, a large entry can be more than once. */
  hits: number;
}

export interface Sample {
  population: { count: number; amount: Quantity };
  entries: SampledEntry[];
  warnings: string[];
}

type Member = SampledEntry & { isUnpriced: boolean };

/** The start of a draw by amount is this many hex digits of the seed's hash, as a fraction. */
const startDigits = 12;
const startScale = String(16 ** startDigits);

export async function drawSample(source: ReportSource, request: SampleRequest): Promise<Sample> {
  const { method, size, seed, hashOf, currency } = request;
  const total = new Sum();
  let [count, unpriced] = [0, 0];
  let lowest: { rank: string; member: Member }[] = [];
  for await (const page of members(source, request)) {
    for (const member of page) {
      total.add(member.amount);
      if (member.isUnpriced) unpriced++;
      if (method === 'random') lowest.push({ rank: hashOf(`${seed}:${member.id}`), member });
    }
    count += page.length;
    lowest = lowest.sort((a, b) => compareText(a.rank, b.rank)).slice(0, size);
  }
  const drawn =
    method === 'random'
      ? lowest.map(({ member }) => member)
      : await byAmount(source, request, total.quantity);
  const consequence = method === 'amount' ? 'and so no chance of being drawn' : 'though they can be drawn';
  return {
    population: { count, amount: withPlaces(total.quantity, minorPlaces(currency)) },
    entries: drawn.sort((a, b) => compareText(a.date, b.date) || a.position - b.position),
    warnings:
      unpriced === 0
        ? []
        : [
            `In ${plural(unpriced, 'entry', 'entries')}, amounts without a price in ${currency} have no weight, ${consequence}.`,
          ],
  };
}

/**
 * Monetary-unit sampling. The amounts are laid end to end, and cut at `size` evenly spaced points from a start that
 * the seed gives. Both sides are multiplied out, so that nothing is divided or rounded.
 */
async function byAmount(source: ReportSource, request: SampleRequest, total: Quantity): Promise<Member[]> {
  const { size, seed, hashOf } = request;
  const scale = multiply(startScale, String(size));
  const step = multiply(total, startScale);
  let point = multiply(total, String(parseInt(hashOf(seed).slice(0, startDigits), 16)));
  const passed = new Sum();
  const drawn: Member[] = [];
  for await (const page of members(source, request))
    for (const member of page) {
      const reached = multiply(passed.add(member.amount).quantity, scale);
      let hits = 0;
      for (; compare(point, reached) < 0; point = add(point, step)) hits++;
      if (hits > 0) drawn.push({ ...member, hits });
    }
  return drawn;
}

/** By date, and then as recorded. Each entry comes once. */
async function* members(
  source: ReportSource,
  { from, to, currency, account: root }: SampleRequest,
): AsyncIterable<Member[]> {
  const rateOf = await ratesOn(to, currency, [source]);
  const isWanted = (account: string): boolean => root === undefined || isSameOrUnder(account, root);
  const pages = source.postings({
    ...{ range: { begin: from, end: addDays(to, 1) }, order: 'date' },
    wanted: ({ account, kind }) => kind === 'real' && isWanted(account),
  });
  for await (const page of pages)
    yield page.flatMap(({ id, position, entry, posting: own, when }) => {
      const counts = (posting: Posting): boolean => {
        const date = postingDate(entry, posting);
        return posting.kind === undefined && isWanted(posting.account) && from <= date && date <= to;
      };
      if (entry.postings.find(counts) !== own) return [];
      const [debits, credits] = [new Sum(), new Sum()];
      let isUnpriced = false;
      for (const { quantity, commodity } of entry.postings.filter(counts).map(weightOf)) {
        const rate = rateOf(commodity);
        isUnpriced ||= rate === undefined;
        (isNegative(quantity) ? credits : debits).add(absolute(multiply(quantity, rate ?? '0')));
      }
      const larger = compare(debits.quantity, credits.quantity) < 0 ? credits : debits;
      const amount = withPlaces(larger.quantity, minorPlaces(currency));
      return { id, position, entry, date: when, amount, hits: 1, isUnpriced };
    });
}
