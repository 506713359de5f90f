/** Running totals, and the lines that explain a change in one that no posting made. */
import type { IsoDate } from '@counterfoil/calendar';
import { holdingsOf, isLess, minus, negated, Tally, type Value } from '@counterfoil/expressions';
import type { MarketHistory } from '../../market-history';
import type { Figures } from './figures';
import { dateOfLine, eachPage, madeUpEntry, madeUpLine, valueDateOf, type Line, type Pages } from './line';

export const revaluedAccount = '<Revalued>';

export function withRunningTotals(pages: Pages, figures: Figures): Pages {
  const tally = new Tally();
  let count = 0;
  return eachPage(pages, (page) => {
    for (const line of page) {
      line.count = ++count;
      line.total = tally.add(figures.counted(line)).value;
    }
    return page;
  });
}

/**
 * Between two lines, and after the last, a change in the total's market value gets a line of its own: one for
 * each day with a price. For accounts it is instead booked, with the other sign, as an unrealized gain or loss.
 */
export async function* withRevaluations(
  pages: Pages,
  figures: Figures,
  history: MarketHistory,
  forAccounts: boolean,
): Pages {
  const { spec, environment } = figures;
  let last: { line: Line; total: Value } | undefined;
  const onDay = (line: Line, date: IsoDate): Line => ({ ...line, valueDate: line.valueDate ?? date });

  const revalueOn = (date: IsoDate): Line[] => {
    if (last === undefined) return [];
    const total = figures.of('revaluedTotal', figures.measure(onDay(last.line, date)));
    const change = minus(total, last.total);
    last.total = total;
    if (!environment.display.isTrue(change)) return [];
    const entry = madeUpEntry(date, 'Commodities revalued');
    if (!forAccounts) return [madeUpLine(entry, revaluedAccount, change, { total })];
    const { gains = '', losses = '' } = spec.unrealized ?? {};
    return [madeUpLine(entry, isLess(change, 0n) ? losses : gains, negated(change))];
  };
  const revalueUntil = (date: IsoDate): Line[] => {
    if (last === undefined) return [];
    const { line, total } = last;
    const shown = Array.isArray(total)
      ? figures.of('displayTotal', figures.measure(onDay(line, date)))
      : total;
    const commodities = new Set(
      holdingsOf(Array.isArray(shown) ? null : shown).map(({ commodity }) => commodity),
    );
    const days =
      forAccounts || spec.revalue?.isHistorical
        ? []
        : history.daysWithPrices(commodities, valueDateOf(line), date);
    return [...days, date].flatMap(revalueOn);
  };

  for await (const page of pages) {
    yield page.flatMap((line) => {
      const revaluations = revalueUntil(valueDateOf(line));
      last = { line, total: figures.of('revaluedTotal', figures.measure(line)) };
      return [...revaluations, line];
    });
  }
  const end = spec.terminus.slice(0, 10);
  if (last !== undefined && dateOfLine(last.line) <= end && !spec.revalue?.isHistorical)
    yield revalueUntil(end);
}

/** Drops lines that show as zero. Where rounding would keep the shown amounts from adding up, a line makes up for it. */
export function asShown(pages: Pages, figures: Figures): Pages {
  const { display } = figures.environment;
  const { revalue, showsEmpty } = figures.spec;
  let lastTotal: Value | undefined;
  return eachPage(pages, (page) => {
    const shown: Line[] = [];
    for (const line of page) {
      const measured = figures.measure(line);
      const amount =
        line.posting.account === revaluedAccount ? undefined : figures.shown('displayAmount', measured);
      if (amount !== undefined && !display.isTrue(amount)) {
        if (showsEmpty) shown.push(line);
        continue;
      }
      const total = revalue?.rounds ? figures.shown('displayTotal', measured) : undefined;
      if (total !== undefined && amount !== undefined && lastTotal !== undefined) {
        const before = minus(display.asShown(total), display.asShown(amount));
        const gap = minus(before, lastTotal);
        const more = { total: before, isFinal: true };
        if (display.isTrue(gap))
          shown.push({
            ...madeUpLine({ ...line.entry, postings: [] }, '<Adjustment>', gap, more),
            entry: line.entry,
          });
      }
      lastTotal = total;
      shown.push(line);
    }
    return shown;
  });
}
