/** Steps that sum several lines into one for each account. */
import {
  addDays,
  earlierOf,
  formatDate,
  isWithin,
  laterOf,
  splitIntoPeriods,
  weekdayOf,
  type IsoDate,
} from '@counterfoil/calendar';
import {
  compareCommodities,
  holdingOf,
  holdingsOf,
  mapHoldings,
  matchesPosting,
  negated,
  payeeOf,
  Tally,
  withLotDetails,
} from '@counterfoil/expressions';
import type { Value } from '@counterfoil/expressions';
import { accountDepth, clipAccount, type Entry, type PostingKind } from '@counterfoil/ledger';
import { compareText, InputError } from '@counterfoil/text';
import type { Figures } from './figures';
import {
  allAtOnce,
  dateOfLine,
  eachEntry,
  groupBy,
  madeUpEntry,
  madeUpLine,
  valueDateOf,
  type Line,
  type Pages,
} from './line';
import type { ListingSpec } from './spec';

const firstDateOf = (lines: Line[]): IsoDate => lines.map(dateOfLine).reduce(earlierOf);
const lastDateOf = (lines: Line[]): IsoDate => lines.map(valueDateOf).reduce(laterOf);

function byAccount(lines: Line[]): [string, Line[]][] {
  return [...groupBy(lines, ({ posting }) => posting.account)].sort(([a], [b]) => compareText(a, b));
}

/** A sum is virtual only if all of it is. */
function kindOfAll(lines: Line[]): PostingKind | undefined {
  if (lines.some(({ posting }) => posting.kind === undefined)) return undefined;
  return lines.some(({ posting }) => posting.kind === 'virtual') ? 'virtual' : 'balanced-virtual';
}

const sumOf = (lines: Line[]): Value =>
  lines.reduce((tally, line) => tally.add(line.sum ?? holdingOf(line)), new Tally()).value;

function subtotals(lines: Line[], entry: Entry, valueDate: IsoDate): Line[] {
  return byAccount(lines).map(([account, own]) =>
    madeUpLine(entry, account, sumOf(own), { valueDate }, kindOfAll(own)),
  );
}

function untilEntry(first: IsoDate, last: IsoDate, { environment }: Figures): Entry {
  return madeUpEntry(first, `- ${environment.display.shortDate(last)}`);
}

export function subtotalled(pages: Pages, figures: Figures): Pages {
  return allAtOnce(pages, (lines) =>
    lines.length === 0
      ? []
      : subtotals(lines, untilEntry(firstDateOf(lines), lastDateOf(lines), figures), lastDateOf(lines)),
  );
}

export function byPeriod(
  pages: Pages,
  { interval, range, isExact, isAligned }: NonNullable<ListingSpec['periods']>,
  figures: Figures,
): Pages {
  return allAtOnce(pages, (all) => {
    const lines = all
      .filter((line) => isWithin(dateOfLine(line), range))
      .sort((a, b) => compareText(dateOfLine(a), dateOfLine(b)));
    const [first, last] = [lines[0], lines.at(-1)];
    if (first === undefined || last === undefined) return [];
    const span = { begin: range.begin ?? dateOfLine(first), end: addDays(dateOfLine(last), 1) };
    let at = 0;
    return splitIntoPeriods(span, interval, {
      wholeFirst: range.begin === undefined,
      wholeLast: true,
      fromBegin: isAligned && range.begin !== undefined,
    }).flatMap(({ begin, end }) => {
      const from = at;
      for (let line = lines[at]; line !== undefined && dateOfLine(line) < end; line = lines[at]) at++;
      const own = lines.slice(from, at);
      if (own.length === 0 && (from === 0 || !figures.spec.showsEmpty)) return [];
      const periodEnd = addDays(earlierOf(end, range.end), -1);
      // A period without postings is dated on its last day.
      const [firstDay, lastDay] =
        isExact && own.length > 0
          ? [firstDateOf(own), lastDateOf(own)]
          : [isExact ? periodEnd : begin, periodEnd];
      const entry = untilEntry(firstDay, lastDay, figures);
      return own.length > 0
        ? subtotals(own, entry, lastDay)
        : [madeUpLine(entry, '<None>', 0n, { valueDate: lastDay })];
    });
  });
}

export function grouped(pages: Pages, grouping: 'payee' | 'weekday'): Pages {
  const keyOf = (line: Line): string =>
    grouping === 'payee' ? payeeOf(line) : String(weekdayOf(dateOfLine(line)));
  return allAtOnce(pages, (lines) =>
    [...groupBy(lines, keyOf)]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([key, own]) => {
        const first = firstDateOf(own);
        return subtotals(
          own,
          madeUpEntry(first, grouping === 'payee' ? key : formatDate(first, '%As')),
          lastDateOf(own),
        );
      }),
  );
}

/** One entry that opens new books with the balances of these. */
export function asOpeningBalances(pages: Pages, { spec, environment }: Figures): Pages {
  return allAtOnce(pages, (lines) => {
    if (lines.length === 0) return [];
    const entry = madeUpEntry(lines.map(dateOfLine).reduce(laterOf), 'Opening Balances');
    const balancing = new Tally();
    const linesFor = (account: string, value: Value, kind?: PostingKind): Line[] =>
      holdingsOf(value)
        .filter((holding) => environment.display.isTrue(holding))
        .sort(compareCommodities)
        .map((holding) => madeUpLine(entry, account, holding, {}, kind));
    const balances = byAccount(lines).flatMap(([account, own]) => {
      const kind = kindOfAll(own);
      if (kind === undefined && own.some(({ posting }) => posting.kind)) {
        throw new InputError(
          `${account} has both real and virtual postings, so it has no one opening balance; add --real`,
        );
      }
      const unrounded = spec.steps.some(({ type }) => type === 'unround');
      const value = mapHoldings(withLotDetails(sumOf(own), spec.lots), (holding) => ({
        ...holding,
        unrounded,
      }));
      if (kind !== 'virtual') balancing.add(value);
      return linesFor(account, value, kind);
    });
    return [...balances, ...linesFor('Equity:Opening Balances', negated(balancing.value))];
  });
}

/** Each entry becomes one line, or one for each account at the depth. */
export function collapsed(
  pages: Pages,
  { depth, onlyIfZero }: NonNullable<ListingSpec['collapse']>,
  figures: Figures,
): Pages {
  const { only, show } = figures.spec;
  const isShown = (line: Line): boolean =>
    accountDepth(line.posting.account) <= (figures.spec.depth ?? Infinity) &&
    [only, show].every((filter) => !filter || matchesPosting(filter, line));
  const totalOf = (lines: Line[]): Value =>
    lines.reduce((tally, line) => tally.add(figures.counted(line)), new Tally()).value;
  return eachEntry(pages, (lines) => {
    if (depth === 0 && lines.filter(isShown).length === 1) return lines.slice(-1);
    if (onlyIfZero && figures.environment.display.isTrue(totalOf(lines))) return lines;
    const entry = madeUpEntry(firstDateOf(lines), lines[0]?.entry.description ?? '');
    const groups = groupBy(lines, ({ posting }) =>
      depth === 0 ? '<Total>' : clipAccount(posting.account, depth),
    );
    return [...groups].map(([account, own]) =>
      madeUpLine(entry, account, totalOf(own), { valueDate: lastDateOf(lines) }),
    );
  });
}
