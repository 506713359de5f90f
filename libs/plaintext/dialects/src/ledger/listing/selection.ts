/** Which postings a listing starts from, and under which names. */
import { isWithin } from '@counterfoil/calendar';
import {
  everything,
  holdingOf,
  matchesPosting,
  tagNamed,
  tagValue,
  toHolding,
  toMoment,
} from '@counterfoil/expressions';
import type { Entry, Posting } from '@counterfoil/ledger';
import { matchingPostings, type BookPosting, type ReportSource } from '@counterfoil/reports';
import { anonymiser, onAuxDates, renamed } from '../../rewrites';
import type { Figures } from './figures';
import { allAtOnce, dateOfLine, eachPage, groupBy, madeUpLine, type Line, type Pages } from './line';
import type { ListingSpec } from './spec';

export function isSelected(line: Line, { filter, range }: ListingSpec): boolean {
  return isWithin(dateOfLine(line), range) && matchesPosting(filter, line);
}

export async function* selectedLines(source: ReportSource, spec: ListingSpec): Pages {
  const rewrite = entryRewriter(spec);
  // An entry that is rewritten has to be so before it is judged.
  const { filter, range } = rewrite === undefined ? spec : { filter: everything, range: {} };
  let last: { position: number; entry: Entry } | undefined;
  const lineOf = (origin: BookPosting): Line => {
    if (last?.position !== origin.position)
      last = { position: origin.position, entry: rewrite?.(origin.entry) ?? origin.entry };
    return { entry: last.entry, posting: last.entry.postings[origin.index] ?? origin.posting, origin };
  };
  for await (const page of matchingPostings(source, filter, { range, order: 'recorded' })) {
    yield rewrite === undefined
      ? page.map(lineOf)
      : page.map(lineOf).filter((line) => isSelected(line, spec));
  }
}

function entryRewriter({
  usesAuxDates,
  accountPrefix,
  isAnonymous,
}: ListingSpec): ((entry: Entry) => Entry) | undefined {
  const rewrites = [
    usesAuxDates && onAuxDates,
    accountPrefix !== undefined &&
      ((entry: Entry): Entry => renamed(entry, ({ account }) => `${accountPrefix}:${account}`)),
    isAnonymous && anonymiser(),
  ];
  const wanted = rewrites.filter((rewrite) => typeof rewrite === 'function');
  return wanted.length === 0
    ? undefined
    : (entry): Entry => wanted.reduce((result, rewrite) => rewrite(result), entry);
}

/** An amount in one of the tags becomes a posting to an account of the tag's name. An entry's tag counts once. */
export function withInjected(pages: Pages, tags: string[], { environment }: Figures): Pages {
  const counted = new Map(tags.map((tag) => [tag, new WeakSet<Entry>()]));
  const injectedBy = (line: Line, tag: string): Line[] => {
    const { entry, posting } = line;
    const isOwn = tagNamed(posting, tag) !== undefined;
    if (!isOwn && (tagNamed(entry, tag) === undefined || counted.get(tag)?.has(entry))) return [];
    if (!isOwn) counted.get(tag)?.add(entry);
    const value = tagValue(isOwn ? posting : entry, tag, environment);
    const amount =
      typeof value === 'string' ? (environment.syntax.scanAmount(value, 0)?.amount ?? value) : value;
    return [madeUpLine({ ...entry, date: dateOfLine(line), postings: [] }, tag, toHolding(amount))];
  };
  return eachPage(pages, (page) =>
    page.flatMap((line) => [...tags.flatMap((tag) => injectedBy(line, tag)), line]),
  );
}

/** The other side of each entry, which leaves out virtual and automated postings; `all` keeps the matches too. */
export function relatedLines(pages: Pages, which: 'others' | 'all'): Pages {
  return allAtOnce(pages, (lines) =>
    [...groupBy(lines, ({ entry }) => entry)].flatMap(([entry, matched]) => {
      const byPosting = new Map(matched.map((line) => [line.posting, line]));
      const origin = matched[0]?.origin;
      return entry.postings.flatMap((posting, index): Line[] => {
        const line = byPosting.get(posting);
        if (line !== undefined) return which === 'all' ? [line] : [];
        return posting.generated || posting.kind
          ? []
          : [{ entry, posting, origin: origin && { ...origin, posting, index } }];
      });
    }),
  );
}

/** A relabelled line stands alone, under its own date and payee. */
export function relabelled(
  pages: Pages,
  { account, pivot, payee, date }: NonNullable<ListingSpec['relabel']>,
  figures: Figures,
): Pages {
  const { environment } = figures;
  const change = (line: Line, heading: Partial<Entry>, changed: Partial<Posting> = {}): Line => {
    const posting = { ...line.posting, date: undefined, ...changed };
    return {
      ...line,
      entry: { ...line.entry, date: dateOfLine(line), ...heading, postings: [posting] },
      posting,
    };
  };
  const under = (line: Line, prefix: string): Line =>
    change(line, {}, { account: [...prefix.split(':').filter(Boolean), line.posting.account].join(':') });
  return eachPage(pages, (page) =>
    page.map((original) => {
      let line = original;
      const named = payee && figures.evaluate(payee, line);
      if (named !== undefined)
        line = change(line, named === null ? {} : { description: environment.display.text(named) });
      if (account) line = under(line, environment.display.text(figures.evaluate(account, line)));
      else if (pivot !== undefined) {
        const value = figures.measure(line).resolve('tag', [pivot]) ?? null;
        line = under(line, value === null ? '' : `${pivot}:${environment.display.text(value)}`);
      }
      const moved = date ? figures.evaluate(date, line) : null;
      if (moved === null) return line;
      // The lot keeps the day on which it was bought.
      return change(line, { date: toMoment(environment, moved).date }, { lot: holdingOf(line).lot });
    }),
  );
}
